// Bundles the command `solve` into dist/cli/bundled-*.js. src/cli/main.ts says why.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'rolldown';

const FOLDER = 'dist/cli';

/** The packages that every solve loads. All others are loaded from node_modules, when they are needed. */
const PACKAGES = ['commander', 'fastest-levenshtein', 'zod'];

/** All that these import is one file. */
const CORE = /src.cli.(program|failure|commands.solve|text.solve)\.ts$/;

const onlySolve = {
  name: 'only-solve',
  resolveId(source, importer, { kind }) {
    if (!importer || importer.includes('node_modules')) return null;
    const isOtherPackage = !source.startsWith('.') && !PACKAGES.includes(source.split('/')[0]);
    const isOtherCommand =
      kind === 'dynamic-import' && /cli.(usage|service)/.test(importer) && !source.endsWith('/solve.js');
    return isOtherPackage || isOtherCommand ? { id: source, external: true } : null;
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
  plugins: [onlySolve],
  output: {
    dir: FOLDER,
    entryFileNames: 'bundled-run.js',
    chunkFileNames: 'bundled-[name].js',
    minify: { compress: false, mangle: false },
    codeSplitting: { groups: [{ name: 'core', test: CORE }] },
  },
});
writeFileSync(join(FOLDER, 'bundled-licences.md'), PACKAGES.map(licenceOf).join('\n'));
