// Writes the verifier as one HTML file: `node src/verifier/build.js [FILE]`. scripts/build.js runs this.
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const textOf = (relative) => readFileSync(pathOf(relative), 'utf8');

const NODE = pathOf('stand-ins/node.ts');
const STAND_INS = [
  { find: /^node:(buffer|zlib|v8)$/, replacement: NODE },
  { find: /^\.\/(g?zip)\.js$/, replacement: `${pathOf('stand-ins')}/$1.ts` },
  { find: /^iconv-lite$/, replacement: pathOf('stand-ins/iconv-lite.ts') },
];

/** One script, and the licences of the libraries in it. Only one with libraries is minified: the rest is for reading. */
async function script(entry, { hasLibraries = false } = {}) {
  const [{ output }] = await build({
    configFile: false,
    root: pathOf('../..'),
    publicDir: false,
    logLevel: 'warn',
    resolve: { alias: hasLibraries ? STAND_INS : [] },
    build: {
      write: false,
      target: 'es2023',
      minify: hasLibraries,
      license: { fileName: 'licences.md' },
      lib: { entry: pathOf(entry), formats: ['iife'], name: 'unused' },
      rolldownOptions: {
        external: /^node:(?!buffer|zlib|v8)/,
        treeshake: { moduleSideEffects: 'no-external' },
        ...(hasLibraries && { transform: { inject: { Buffer: [NODE, 'Buffer'] } } }),
      },
    },
  });
  const { code, imports, moduleIds } = output.find(({ type }) => type === 'chunk');
  const foreign = [
    ...imports,
    ...(hasLibraries ? [] : moduleIds.filter((id) => id.includes('node_modules'))),
  ];
  if (foreign.length > 0) throw new Error(`The verifier's ${entry} cannot use ${foreign.join(', ')}.`);
  const licences = hasLibraries ? output.find(({ fileName }) => fileName === 'licences.md').source : '';
  // These would end the element. They can stand only in strings, patterns and comments, where the escape means the same.
  return `\n${code}\n${licences.replace(/^(?=.)/gm, '// ')}`.replace(/<(?=\/?script|!--)/gi, '\\x3c');
}

const allowed = (text) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

const page = await script('page.ts');
const checker = await script('checker.ts');
const listReader = await script('list-reader.ts', { hasLibraries: true });
const styles = (textOf('../web/styles/colours.css') + textOf('page.css')).replaceAll('\r', '');
const policy = [
  "default-src 'none'",
  `script-src ${allowed(page)}`,
  `style-src ${allowed(styles)}`,
  'worker-src blob:',
  'img-src data:',
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');

const parts = {
  policy: `<meta http-equiv="Content-Security-Policy" content="${policy}" />`,
  styles: `<style>${styles}</style>`,
  version: JSON.parse(textOf('../../package.json')).version,
  scripts: [
    `<script type="text/plain" id="checker">${checker}</script>`,
    `<script type="text/plain" id="list-reader">${listReader}</script>`,
    `<script>${page}</script>`,
  ].join('\n'),
};
const file = process.argv[2] ?? pathOf('../../dist/verifier/verify.html');
mkdirSync(dirname(file), { recursive: true });
writeFileSync(
  file,
  textOf('page.html').replace(/<!-- (\w+) -->/g, (_, name) => parts[name]),
);
