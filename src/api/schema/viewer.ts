import type { Viewer as ViewerShape } from '../http/keys.js';
import { builder } from './builder.js';

const Viewer = builder.objectRef<ViewerShape>('Viewer').implement({
  description: 'Who is asking.',
  fields: (t) => ({
    workspace: t.exposeString('workspace', { description: 'The workspace whose markets and runs it sees.' }),
    canWrite: t.exposeBoolean('canWrite', { description: 'False for a read-only key.' }),
    keysRequired: t.boolean({
      description: 'Whether this server asks for an API key.',
      resolve: ({ keyId }) => keyId !== null,
    }),
  }),
});

builder.queryField('viewer', (t) =>
  t.field({
    type: Viewer,
    description: 'What this request may see and do.',
    resolve: (_, __, { viewer }) => viewer,
  }),
);
