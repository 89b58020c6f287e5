// Bundles the commands that ask about a market into dist/cli/bundled-*.js. src/cli/main.ts says why.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'rolldown';
import { BUNDLED_COMMANDS } from '../dist/cli/bundled.js';

const FOLDER = 'dist/cli';

/** The packages that every question loads. All others are loaded from node_modules, when they are needed. */
const PACKAGES = ['commander', 'fastest-levenshtein', 'zod'];

/** All that these import is one file. */
const CORE = /src.cli.(program|failure|commands.solve|text.solve)\.ts$/;

/** Parts of Node that are slow to load, and that most runs never call. */
const SELDOM_CALLED = ['node:child_process', 'node:crypto', 'node:util', 'node:v8', 'node:zlib'];

const onlyQuestions = {
  name: 'only-questions',
  resolveId(source, importer, { kind }) {
    if (!importer || importer.includes('node_modules')) return null;
    const isOtherPackage = !source.startsWith('.') && !PACKAGES.includes(source.split('/')[0]);
    const isOtherCommand =
      kind === 'dynamic-import' &&
      /cli.(usage|service)/.test(importer) &&
      !BUNDLED_COMMANDS.some((name) => source.endsWith(`/commands/${name}.js`));
    return isOtherPackage || isOtherCommand ? { id: source, external: true } : null;
  },
};

/** Stands in for such a part's functions and constants, and loads it at first use. To import a class fails the build. */
const loadedWhenCalled = {
  name: 'loaded-when-called',
  resolveId: (source) => (SELDOM_CALLED.includes(source) ? `\0${source}` : null),
  load(id) {
    if (!SELDOM_CALLED.includes(id.slice(1))) return null;
    const real = `process.getBuiltinModule('${id.slice(1)}')`;
    const members = Object.entries(Object.getOwnPropertyDescriptors(process.getBuiltinModule(id.slice(1))));
    return members
      .filter(([name, { value }]) => /^[a-z]/.test(name) && typeof value === 'function')
      .map(([name]) => `export const ${name} = (...args) => ${real}.${name}(...args);`)
      .concat(
        `export const constants = /* @__PURE__ */ new Proxy({}, { get: (_, name) => ${real}.constants[name] });`,
      )
      .join('\n');
  },
};

function licenceOf(name) {
  const folder = join('node_modules', name);
  const file = readdirSync(folder).find((each) => /^licen[sc]e/i.test(each));
  return `# ${name}\n\n${readFileSync(join(folder, file), 'utf8')}`;
}

await build({
  input: 'src/cli/run.ts',
  platform: 'node',
  plugins: [loadedWhenCalled, onlyQuestions],
  output: {
    dir: FOLDER,
    entryFileNames: 'bundled-run.js',
    chunkFileNames: 'bundled-[name].js',
    minify: { compress: false, mangle: false },
    codeSplitting: { groups: [{ name: 'core', test: CORE }] },
  },
});
writeFileSync(join(FOLDER, 'bundled-licences.md'), PACKAGES.map(licenceOf).join('\n'));
