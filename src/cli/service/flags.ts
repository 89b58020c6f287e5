/** What commander hands to the service's commands. */
export interface Flags {
  readonly dataDir?: string;
  readonly host?: string;
  readonly port?: string;
  readonly healthPort?: string;
}

export interface KeyFlags extends Flags {
  readonly json?: boolean;
  readonly name?: string;
  readonly workspace?: string;
  readonly readOnly?: boolean;
}

export interface MigrateFlags extends Flags {
  readonly grant?: string;
}
