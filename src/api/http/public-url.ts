import type { Config } from '../../service/config.js';

/** The path under which a proxy shows this server, such as "/matching". Empty at the root. */
export function basePath({ publicUrl }: Config): string {
  return publicUrl === undefined ? '' : new URL(publicUrl).pathname.replace(/\/+$/, '');
}

/** A request's path and query as the routes know them. A proxy may pass the base path on, or take it off. */
export function routedUrl(target: string | undefined, config: Config): URL {
  // A target that is no path becomes one that no route has.
  const url = new URL(`http://qstable${target?.startsWith('/') ? target : '/api/'}`);
  const base = basePath(config);
  if (url.pathname.startsWith(`${base}/`)) url.pathname = url.pathname.slice(base.length);
  return url;
}
