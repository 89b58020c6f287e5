-- Released in 0.1.0. Never edit it.
-- Users' text is in `json` columns, which unlike `text` and `jsonb` hold NUL and lone surrogates.

CREATE TABLE qstable.settings (name text PRIMARY KEY, value text NOT NULL);

CREATE TABLE qstable.keys (
  id text PRIMARY KEY,
  secret_hash text NOT NULL UNIQUE,
  name json,
  workspace text NOT NULL,
  access text NOT NULL CHECK (access IN ('read', 'write')),
  created_at timestamptz NOT NULL DEFAULT now(),
  revoked_at timestamptz
);

CREATE SEQUENCE qstable.serial;

CREATE TABLE qstable.markets (
  id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
  serial bigint NOT NULL DEFAULT nextval('qstable.serial'),
  workspace text NOT NULL,
  digest text NOT NULL,
  summary json NOT NULL,
  acceptable_pairs integer NOT NULL,
  created_at timestamptz NOT NULL DEFAULT now(),
  UNIQUE (workspace, digest)
);
CREATE INDEX ON qstable.markets (workspace, serial);

CREATE TABLE qstable.runs (
  id uuid PRIMARY KEY,
  serial bigint NOT NULL DEFAULT nextval('qstable.serial'),
  workspace text NOT NULL,
  market_id uuid NOT NULL REFERENCES qstable.markets ON DELETE CASCADE,
  question jsonb NOT NULL,
  digest text NOT NULL,
  asked_alone boolean NOT NULL,
  status text NOT NULL DEFAULT 'QUEUED'
    CHECK (status IN ('QUEUED', 'RUNNING', 'DONE', 'FAILED', 'CANCELLED')),
  progress real NOT NULL DEFAULT 0,
  has_result boolean NOT NULL DEFAULT false,
  headline json,
  verdict text,
  certificate json,
  failure json,
  created_at timestamptz NOT NULL DEFAULT now(),
  queued_at timestamptz NOT NULL DEFAULT now(),
  started_at timestamptz,
  finished_at timestamptz,
  CHECK ((finished_at IS NULL) = (status IN ('QUEUED', 'RUNNING')))
);
CREATE UNIQUE INDEX ON qstable.runs (digest) WHERE status NOT IN ('FAILED', 'CANCELLED');
CREATE INDEX ON qstable.runs (workspace, serial);
CREATE INDEX ON qstable.runs (market_id, serial);
CREATE INDEX ON qstable.runs (workspace) WHERE finished_at IS NULL;

CREATE TABLE qstable.tasks (
  run_id uuid NOT NULL REFERENCES qstable.runs ON DELETE CASCADE,
  position integer NOT NULL,
  work jsonb NOT NULL,
  is_last boolean NOT NULL,
  done boolean NOT NULL DEFAULT false,
  progress real NOT NULL DEFAULT 0,
  seconds real NOT NULL DEFAULT 0,
  attempts integer NOT NULL DEFAULT 0,
  lease text,
  lease_until timestamptz,
  breach text,
  PRIMARY KEY (run_id, position)
);

CREATE TABLE qstable.market_chunks (
  owner uuid NOT NULL REFERENCES qstable.markets ON DELETE CASCADE,
  name text NOT NULL,
  position integer NOT NULL,
  bytes bytea NOT NULL,
  PRIMARY KEY (owner, name, position)
);
ALTER TABLE qstable.market_chunks ALTER bytes SET STORAGE EXTERNAL;

CREATE TABLE qstable.run_chunks (
  LIKE qstable.market_chunks INCLUDING ALL,
  FOREIGN KEY (owner) REFERENCES qstable.runs ON DELETE CASCADE
);

CREATE TABLE qstable.batches (
  id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
  serial bigint NOT NULL DEFAULT nextval('qstable.serial'),
  workspace text NOT NULL,
  name json,
  created_at timestamptz NOT NULL DEFAULT now()
);
CREATE INDEX ON qstable.batches (workspace, serial);

CREATE TABLE qstable.batch_items (
  batch_id uuid NOT NULL REFERENCES qstable.batches ON DELETE CASCADE,
  position integer NOT NULL,
  label json,
  run_id uuid REFERENCES qstable.runs ON DELETE SET NULL,
  problems json,
  cancelled boolean NOT NULL DEFAULT false,
  PRIMARY KEY (batch_id, position)
);
CREATE INDEX ON qstable.batch_items (run_id);

CREATE TABLE qstable.tallies (
  kind text NOT NULL,
  status text NOT NULL,
  verdict text NOT NULL,
  bucket integer NOT NULL,
  runs bigint NOT NULL,
  seconds double precision NOT NULL,
  PRIMARY KEY (kind, status, verdict, bucket)
);

CREATE FUNCTION qstable.announce() RETURNS trigger LANGUAGE plpgsql AS $$
  BEGIN PERFORM pg_notify('qstable', OLD.id::text); RETURN NULL; END
$$;
CREATE TRIGGER announce AFTER UPDATE OF status, progress OR DELETE ON qstable.runs
  FOR EACH ROW EXECUTE FUNCTION qstable.announce();
