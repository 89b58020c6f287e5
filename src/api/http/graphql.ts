import type { IncomingMessage, ServerResponse } from 'node:http';
import { createRequire } from 'node:module';
import {
  type DocumentNode,
  type ExecutionArgs,
  type ExecutionResult,
  getOperationAST,
  GraphQLError,
  isValueNode,
  Kind,
  OperationTypeNode,
} from 'graphql';
import type * as Yoga from 'graphql-yoga';
import type { Backend } from '../backend.js';
import type { Context } from '../context.js';
import { checkOperation, parseWithinLimits } from '../query-limits.js';
import { Refusal, refusalOf } from '../refusal.js';
import { schema } from '../schema/index.js';
import { requireWrite } from './keys.js';

/** Its hundreds of files load in little more than half the time as CommonJS. */
const { createYoga } = createRequire(import.meta.url)('graphql-yoga') as typeof Yoga;

/** A message of graphql's can quote a whole input. */
const MESSAGE_LENGTH = 600;

function shorten(message: string): string {
  const half = MESSAGE_LENGTH / 2;
  return message.length > MESSAGE_LENGTH ? `${message.slice(0, half)} … ${message.slice(-half)}` : message;
}

/** A value of the wrong type is bad input like any other, whether it is in a variable or in the query. */
function asBadInput(error: GraphQLError): GraphQLError {
  const node = error.nodes?.[0];
  const isVariable =
    node?.kind === Kind.VARIABLE_DEFINITION &&
    / got invalid | was not provided| must not be null/.test(error.message);
  const isLiteral = node !== undefined && isValueNode(node) && node.kind !== Kind.VARIABLE;
  if (!isVariable && !isLiteral) return error;
  const { line, column } = error.locations?.[0] ?? {};
  const place = isVariable
    ? `$${/ at "([^"]+)";/.exec(error.message)?.[1] ?? node.variable.name.value}`
    : `line ${line}, column ${column}`;
  const message = shorten(error.message);
  const http = { status: 400, spec: true };
  return new GraphQLError(message, {
    nodes: error.nodes,
    extensions: { code: 'BAD_USER_INPUT', problems: [{ place, message }], http },
  });
}

/** Every error passes through here on its way to the caller. */
function present(error: unknown, { log, config }: Backend): GraphQLError {
  const outer = error instanceof GraphQLError ? error : null;
  let cause = error;
  while (cause instanceof GraphQLError && cause.originalError) cause = cause.originalError;
  if (outer?.extensions.code === 'REQUEST_ENTITY_TOO_LARGE') {
    const advice = 'Upload a large market as a file, to /api/markets.';
    cause = new Refusal('BODY_TOO_LARGE', `A request has at most ${config.maxBodyBytes} bytes. ${advice}`);
  } else if (outer && cause instanceof GraphQLError && !outer.path) return asBadInput(outer);

  const { message, extensions, status } = refusalOf(cause, log);
  // A field's error leaves the status at 200. For a refused query, 400 is up to the media type accepted.
  const http = outer?.path ? undefined : { status, spec: status === 400 };
  return new GraphQLError(message, {
    nodes: outer?.nodes,
    path: outer?.path,
    extensions: { ...extensions, http },
  });
}

function guards(backend: Backend): Yoga.Plugin<Context> {
  const admit = ({ args }: { args: ExecutionArgs }): void => {
    const operation = getOperationAST(args.document, args.operationName);
    if (!operation) return;
    if (operation.operation === OperationTypeNode.MUTATION)
      requireWrite((args.contextValue as Context).viewer);
    checkOperation(args, operation, backend.config);
  };
  return {
    onParse: ({ setParseFn }) => setParseFn(parseWithinLimits),
    onValidate:
      () =>
      ({ valid, result, setResult }) => {
        if (!valid) setResult((result as GraphQLError[]).map(asBadInput));
      },
    onExecute: admit,
    onSubscribe: admit,
  };
}

interface Operation {
  readonly query: string;
  readonly operationName?: string | null;
  readonly variables?: Record<string, unknown> | null;
}

/** One result, or a subscription's stream of them. */
export type Results = ExecutionResult | AsyncIterableIterator<ExecutionResult>;

export interface Graphql {
  handle(request: IncomingMessage, response: ServerResponse, context: Context): Promise<void>;
  /** Runs an operation that came some other way, under the same guards. Give what it throws to `errorsOf`. */
  operate(operation: Operation, context: Context): Promise<{ args: ExecutionArgs; results: Results }>;
  errorsOf(thrown: unknown): GraphQLError[];
}

export function createGraphql(backend: Backend): Graphql {
  const yoga = createYoga<Context>({
    schema,
    plugins: [guards(backend)],
    maskedErrors: { maskError: (error) => present(error, backend) },
    maxRequestBodySize: backend.config.maxBodyBytes,
    // A query can hold a market, which must be neither logged nor kept.
    logging: false,
    parserAndValidationCache: false,
    cors: false,
    graphiql: false,
    landingPage: false,
    multipart: false,
  });
  return {
    handle: async (request, response, context) => yoga.handle(request, response, context),
    async operate({ query, operationName, variables }, context) {
      const { parse, validate, execute, subscribe, contextFactory } = yoga.getEnveloped(context);
      const document = parse(query) as DocumentNode;
      const args = {
        schema,
        document,
        operationName,
        variableValues: variables,
        contextValue: await contextFactory(),
      };
      const errors = validate(schema, document) as GraphQLError[];
      if (errors.length > 0) return { args, results: { errors } };
      const isSubscription =
        getOperationAST(document, operationName)?.operation === OperationTypeNode.SUBSCRIPTION;
      return { args, results: (await (isSubscription ? subscribe : execute)(args)) as Results };
    },
    errorsOf: (thrown) => [present(thrown, backend)],
  };
}
