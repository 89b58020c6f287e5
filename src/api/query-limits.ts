import {
  type DocumentNode,
  type ExecutionArgs,
  type FieldNode,
  type FragmentDefinitionNode,
  getNamedType,
  getNullableType,
  GraphQLError,
  type GraphQLNamedType,
  isInterfaceType,
  isListType,
  isObjectType,
  Kind,
  type OperationDefinitionNode,
  parse,
  SchemaMetaFieldDef,
  type SelectionNode,
  type SelectionSetNode,
  type Source,
  TypeMetaFieldDef,
  valueFromASTUntyped,
  visit,
} from 'graphql';
import type { Config } from '../service/config.js';
import { Refusal } from './refusal.js';
import { DEFAULT_PAGE_SIZE } from '../questions/views/slice.js';

/** These two bound parsing and validation, which come before a query's cost is known. */
const MAX_TOKENS = 100_000;
const MAX_SELECTIONS = 1000;
/** What a list that is not paged is taken to hold. */
const UNPAGED_ITEMS = 10;

export function parseWithinLimits(source: string | Source): DocumentNode {
  let document: DocumentNode;
  try {
    document = parse(source, { maxTokens: MAX_TOKENS });
  } catch (error) {
    if (error instanceof RangeError)
      throw new Refusal('QUERY_TOO_DEEP', 'The query is nested too deeply to read.');
    if (error instanceof GraphQLError && error.message.includes(`${MAX_TOKENS} tokens`)) {
      throw new Refusal(
        'QUERY_TOO_COSTLY',
        `A query has at most ${MAX_TOKENS} tokens. Send data as variables.`,
      );
    }
    if (error instanceof GraphQLError) error.extensions.code = 'GRAPHQL_PARSE_FAILED';
    throw error;
  }
  let selections = 0;
  visit(document, { SelectionSet: (set) => void (selections += set.selections.length) });
  if (selections <= MAX_SELECTIONS) return document;
  throw new Refusal('QUERY_TOO_COSTLY', `A query names at most ${MAX_SELECTIONS} fields and fragments.`);
}

interface Size {
  readonly depth: number;
  readonly aliases: number;
  readonly cost: number;
}

/** Measures a valid operation. A fragment is measured once, however often it is spread. */
function sizeOf(args: ExecutionArgs, operation: OperationDefinitionNode, maxPageSize: number): Size {
  const { schema, document, variableValues } = args;
  const variables: Record<string, unknown> = { ...variableValues };
  for (const { variable, defaultValue } of operation.variableDefinitions ?? []) {
    if (defaultValue && variables[variable.name.value] === undefined) {
      variables[variable.name.value] = valueFromASTUntyped(defaultValue);
    }
  }
  const fragments = document.definitions.filter(
    (node): node is FragmentDefinitionNode => node.kind === Kind.FRAGMENT_DEFINITION,
  );
  const measured = new Map<SelectionSetNode, Size>();

  function pageSize({ arguments: given }: FieldNode): number {
    const argument = given?.find(({ name }) => name.value === 'first');
    const first = argument && valueFromASTUntyped(argument.value, variables);
    if (typeof first !== 'number') return DEFAULT_PAGE_SIZE;
    if (first <= maxPageSize) return Math.max(first, 1);
    throw new Refusal('PAGE_TOO_LARGE', `A page has at most ${maxPageSize} items, but first is ${first}.`);
  }

  function ofField(node: FieldNode, parent: GraphQLNamedType): Size {
    const name = node.name.value;
    const fields = isObjectType(parent) || isInterfaceType(parent) ? parent.getFields() : {};
    const field = fields[name] ?? [SchemaMetaFieldDef, TypeMetaFieldDef].find((meta) => meta.name === name);
    const aliases = node.alias ? 1 : 0;
    if (!field) return { depth: 1, aliases, cost: 1 };
    const isUnpaged = isListType(getNullableType(field.type)) && !parent.name.endsWith('Connection');
    const items = field.args.some((arg) => arg.name === 'first')
      ? pageSize(node)
      : isUnpaged
        ? UNPAGED_ITEMS
        : 1;
    const below = ofSet(node.selectionSet, getNamedType(field.type));
    const cost = Number(field.extensions.cost ?? 1) + items * below.cost;
    return { depth: below.depth + 1, aliases: below.aliases + aliases, cost };
  }

  // Fragments on different types of one interface are added up, although only one of them can apply.
  function ofSelection(node: SelectionNode, parent: GraphQLNamedType): Size {
    if (node.kind === Kind.FIELD) return ofField(node, parent);
    const fragment =
      node.kind === Kind.INLINE_FRAGMENT
        ? node
        : fragments.find(({ name }) => name.value === node.name.value);
    const condition = fragment?.typeCondition?.name.value;
    return ofSet(fragment?.selectionSet, condition ? schema.getType(condition) : parent);
  }

  function ofSet(set: SelectionSetNode | undefined, parent: GraphQLNamedType | null | undefined): Size {
    const nothing = { depth: 0, aliases: 0, cost: 0 };
    if (!set || !parent) return nothing;
    const size =
      measured.get(set) ??
      set.selections
        .map((node) => ofSelection(node, parent))
        .reduce(
          (a, b) => ({
            depth: Math.max(a.depth, b.depth),
            aliases: a.aliases + b.aliases,
            cost: a.cost + b.cost,
          }),
          nothing,
        );
    measured.set(set, size);
    return size;
  }

  return ofSet(operation.selectionSet, schema.getRootType(operation.operation));
}

/** Refuses, before any resolver runs, an operation that is too deep, too wide or too costly. */
export function checkOperation(
  args: ExecutionArgs,
  operation: OperationDefinitionNode,
  config: Config,
): void {
  const { maxQueryDepth, maxQueryAliases, maxQueryCost, maxPageSize } = config;
  const { depth, aliases, cost } = sizeOf(args, operation, maxPageSize);
  if (depth > maxQueryDepth) {
    throw new Refusal(
      'QUERY_TOO_DEEP',
      `The query is ${depth} fields deep, and the limit is ${maxQueryDepth}.`,
    );
  }
  if (aliases > maxQueryAliases) {
    throw new Refusal(
      'TOO_MANY_ALIASES',
      `The query has ${aliases} aliases, and the limit is ${maxQueryAliases}.`,
    );
  }
  if (cost > maxQueryCost) {
    const advice = 'Ask for smaller pages.';
    throw new Refusal(
      'QUERY_TOO_COSTLY',
      `The query costs ${cost}, and the limit is ${maxQueryCost}. ${advice}`,
    );
  }
}
