-- Every table that is made here must be listed in backup.ts, after those that it refers to.
-- Number rows from qstable.serial, the only sequence that a backup carries.
-- Users' text goes into `json` columns, which unlike `text` and `jsonb` hold NUL and lone surrogates.

-- A key's token bucket, which all API processes share. Null is a full one.
ALTER TABLE qstable.keys ADD tokens double precision, ADD tokens_at timestamptz;

-- No foreign keys: an entry outlives what it is about. No column can hold a name or a preference.
CREATE TABLE qstable.audit_trail (
  id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
  serial bigint NOT NULL DEFAULT nextval('qstable.serial'),
  at timestamptz NOT NULL DEFAULT clock_timestamp(),
  workspace text NOT NULL,
  key_id text,
  action text NOT NULL CHECK (
    action IN ('UPLOAD', 'SOLVE', 'CANCEL', 'ADOPT', 'REVISE', 'DOWNLOAD', 'ERASE', 'DELETE', 'EXPIRE')
  ),
  market_id uuid,
  run_id uuid,
  batch_id uuid,
  file text CHECK (file ~ '^[a-z-]{1,30}\.[a-z0-9]{1,8}$')
);
CREATE INDEX ON qstable.audit_trail (workspace, serial);
CREATE INDEX ON qstable.audit_trail (market_id, serial);

CREATE FUNCTION qstable.refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
  BEGIN RAISE EXCEPTION 'The audit trail is append-only.'; END
$$;
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON qstable.audit_trail
  FOR EACH STATEMENT EXECUTE FUNCTION qstable.refuse_change();
ALTER TABLE qstable.audit_trail ENABLE ALWAYS TRIGGER append_only;

-- Whether its end has been turned into webhook deliveries.
ALTER TABLE qstable.runs ADD announced boolean NOT NULL DEFAULT false;
CREATE INDEX ON qstable.runs (serial) WHERE asked_alone AND finished_at IS NOT NULL AND NOT announced;
ALTER TABLE qstable.batches ADD announced boolean NOT NULL DEFAULT false;
CREATE INDEX ON qstable.batches (serial) WHERE NOT announced;

CREATE TABLE qstable.webhook_deliveries (
  id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
  webhook text NOT NULL,
  body text NOT NULL,
  attempts integer NOT NULL DEFAULT 0,
  due_at timestamptz NOT NULL DEFAULT now()
);
CREATE INDEX ON qstable.webhook_deliveries (webhook, due_at);

-- A round is an upload and its revisions. Its id is the upload's. There is no foreign key, since a backup's rows
-- come in any order: a round is only ever deleted whole.
ALTER TABLE qstable.markets
  ADD revises uuid,
  ADD revision integer NOT NULL DEFAULT 1,
  ADD changes json,
  -- How often its stored bytes were rewritten. Caches go by this.
  ADD erasures integer NOT NULL DEFAULT 0,
  ADD CHECK ((revises IS NULL) = (revision = 1));
CREATE UNIQUE INDEX ON qstable.markets (coalesce(revises, id), revision);

-- An adopted matching. Its pairs are a blob of roster indexes, so nothing here names anybody.
CREATE TABLE qstable.decisions (
  id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
  serial bigint NOT NULL DEFAULT nextval('qstable.serial'),
  workspace text NOT NULL,
  round_id uuid NOT NULL,
  market_id uuid NOT NULL REFERENCES qstable.markets ON DELETE CASCADE,
  quota integer,
  basis text NOT NULL,
  objective text,
  size integer NOT NULL,
  -- Its proof. Null if it is not stable.
  run_id uuid REFERENCES qstable.runs ON DELETE CASCADE,
  key_id text,
  adopted_at timestamptz NOT NULL DEFAULT now()
);
CREATE INDEX ON qstable.decisions (round_id, serial);
CREATE INDEX ON qstable.decisions (market_id);
CREATE INDEX ON qstable.decisions (run_id);

CREATE TABLE qstable.decision_chunks (
  LIKE qstable.market_chunks INCLUDING ALL,
  FOREIGN KEY (owner) REFERENCES qstable.decisions ON DELETE CASCADE
);
