import { runUrl } from '../http/links.js';
import type {
  OutlookCounts as CountsShape,
  PersonOutlook as PersonOutlookShape,
} from '../../questions/views/people.js';
import { builder, COSTLY } from './builder.js';
import { connectionOf, offsetPage, pageArgs } from './connection.js';
import { peopleArgs, personArgs } from './inputs.js';
import { personType } from './person.js';
import { StableSet } from './stable-set.js';
import { formatArgs, Outlook, Side } from './vocabulary.js';

const OutlookCounts = builder.objectRef<CountsShape>('OutlookCounts').implement({
  description: 'How many people have each outlook.',
  fields: (t) => ({
    always: t.exposeInt('always', { description: 'Hired in every matching.' }),
    sometimes: t.exposeInt('sometimes', { description: 'Hired in some, but not in all.' }),
    never: t.exposeInt('never', { description: 'Hired in none. This counts the ineligible.' }),
  }),
});

const PersonOutlook = personType<PersonOutlookShape>(
  'PersonOutlook',
  "One person's outlook in a stable set.",
);

builder.objectField(PersonOutlook, 'hired', (t) =>
  t.expose('hired', { type: Outlook, description: 'In how many matchings it is hired.' }),
);

const PersonOutlookConnection = connectionOf(PersonOutlook, 'people with their outlook');

builder.objectFields(StableSet, (t) => ({
  outlook: t.field({
    type: PersonOutlookConnection,
    description: 'The hiring outlook: who is hired in all, some or none of its matchings, in merit order.',
    extensions: COSTLY,
    args: {
      ...peopleArgs,
      hired: t.arg({ type: Outlook, description: 'Only people with this outlook.' }),
      ...pageArgs,
    },
    resolve: ({ origin }, args, context) =>
      offsetPage(args, (range) => context.ask(origin.scope, 'outlook', args, range)),
  }),
  outlookCounts: t.field({
    type: OutlookCounts,
    description: 'The hiring outlook in numbers.',
    extensions: COSTLY,
    args: { side: t.arg({ type: Side, description: 'Only this side.' }) },
    resolve: ({ origin }, { side }, context) => context.ask(origin.scope, 'outlookCounts', side),
  }),
  outlookOf: t.field({
    type: Outlook,
    description: "One person's outlook.",
    extensions: COSTLY,
    args: personArgs,
    resolve: ({ origin }, { side, id }, context) => context.ask(origin.scope, 'outlookOf', side, id),
  }),
  outlookUrl: t.string({
    description: 'The path of a file of the hiring outlook.',
    args: formatArgs,
    resolve: ({ runId }, { format }, context) => runUrl(context, runId, `outlook.${format}`),
  }),
}));
