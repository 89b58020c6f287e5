import type { AuditAction as Action, AuditEntry as Entry } from '../../store/audit-trail.js';
import { builder, COSTLY } from './builder.js';
import { connectionOf, cursorPage, pageArgs } from './connection.js';
import { asNode } from './node.js';

const AuditAction = builder.enumType('AuditAction', {
  description: 'What an entry of the audit trail records.',
  values: {
    UPLOAD: { description: 'A market was sent, for the first time or again.' },
    SOLVE: { description: 'A run of any kind, or a batch, was asked for, for the first time or again.' },
    CANCEL: { description: 'A run or a batch was told to stop.' },
    ADOPT: { description: 'A matching was adopted as the decision.' },
    REVISE: { description: 'A market was made as a revision of another.' },
    DOWNLOAD: { description: 'A download began. The client may not have read it to its end.' },
    ERASE: { description: 'A person was erased. The entry does not say who.' },
    DELETE: { description: 'A market, with its whole round, or a batch was deleted on request.' },
    EXPIRE: { description: 'A market, with its whole round, or a batch was deleted for its age.' },
  } as const satisfies Record<Action, object>,
});

export const AuditEntry = builder.objectRef<Entry>('AuditEntry').implement({
  interfaces: asNode('AuditEntry', (id, { workspace }) => workspace.auditEntry(id)),
  description: 'One thing that was done. It never changes, and stays when what it is about is deleted.',
  fields: (t) => ({
    id: t.exposeID('id', { description: "The entry's own id." }),
    at: t.expose('at', { type: 'DateTime', description: 'When it was done.' }),
    keyId: t.exposeString('keyId', {
      nullable: true,
      description: 'The id of the API key that did it. Null if no key was needed, or if the server did it.',
    }),
    action: t.expose('action', { type: AuditAction, description: 'What was done.' }),
    marketId: t.exposeID('marketId', { nullable: true, description: 'The market that it concerns.' }),
    runId: t.exposeID('runId', { nullable: true, description: 'The run that it concerns.' }),
    batchId: t.exposeID('batchId', { nullable: true, description: 'The batch that it concerns.' }),
    file: t.exposeString('file', {
      nullable: true,
      description: 'What was downloaded, such as `bundle.json`.',
    }),
  }),
});

const AuditEntryConnection = connectionOf(AuditEntry, 'entries of the audit trail');

builder.queryField('auditTrail', (t) =>
  t.field({
    type: AuditEntryConnection,
    description: 'Which key did what in this workspace, newest first.',
    extensions: COSTLY,
    args: {
      action: t.arg({ type: AuditAction, description: 'Only entries of this action.' }),
      keyId: t.arg.string({ description: 'Only what this key did.' }),
      marketId: t.arg.id({ description: 'Only what concerns this market, which may have been deleted.' }),
      runId: t.arg.id({ description: 'Only what concerns this run.' }),
      batchId: t.arg.id({ description: 'Only what concerns this batch.' }),
      ...pageArgs,
    },
    resolve: (_, args, { workspace }) => cursorPage(args, (page) => workspace.auditTrail(args, page)),
  }),
);
