/** The paths of files, as a client must ask for them: behind a proxy they start with its base path. */
import type { Context } from '../context.js';
import { basePath } from './public-url.js';

export const PUBLIC_KEY_PATH = '/api/public-key.pem';

const linkTo = ({ backend }: Context, path: string): string => basePath(backend.config) + path;

export const publicKeyUrl = (context: Context): string => linkTo(context, PUBLIC_KEY_PATH);

export const marketUrl = (context: Context, id: string, file: string): string =>
  linkTo(context, `/api/markets/${id}/${file}`);

export const runUrl = (context: Context, id: string, file: string): string =>
  linkTo(context, `/api/runs/${id}/${file}`);

/** A parameter that is undefined is left out. */
export type Query = Readonly<Record<string, string | undefined>>;

export function withQuery(file: string, query: Query): string {
  const given = Object.entries(query).filter((entry): entry is [string, string] => entry[1] !== undefined);
  return given.length > 0 ? `${file}?${new URLSearchParams(given).toString()}` : file;
}

export const decisionUrl = (context: Context, id: string, file: string): string =>
  linkTo(context, `/api/decisions/${id}/${file}`);
