import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** What each folder of src/ may import. docs/architecture.md gives the reasons. */
const mayImport = {
  market: [],
  solver: ['market'],
  smt: ['market'],
  certificate: ['market', 'smt'],
  questions: ['market', 'solver', 'certificate'],
  library: ['market', 'certificate', 'questions'],
  service: ['market'],
  store: ['market', 'certificate', 'questions', 'service'],
  worker: ['market', 'certificate', 'questions', 'service', 'store'],
  api: ['market', 'certificate', 'questions', 'service', 'store'],
  cli: ['market', 'certificate', 'questions', 'service', 'store', 'worker', 'api'],
  web: [],
  verifier: ['market', 'certificate'],
};

function importRules(folder, allowed, files = `src/${folder}/**`) {
  const barred = Object.keys(mayImport).filter((other) => other !== folder && !allowed.includes(other));
  const message = `${files} may import ${allowed.join(', ') || 'no other folder'}.`;
  const up = files.endsWith('.ts') ? '\\.\\x2f' : '(\\.\\.\\x2f)+';
  // \x2f is a slash, which a selector cannot hold. The library's entry point leads to every folder.
  const regex = `^${up}(src\\x2f)?((${barred.join('|')})\\x2f|index\\.js$)|^qstable$`;
  const patterns = [{ regex, message }];
  if (folder === 'solver')
    patterns.push({ regex: '^[^.]', message: 'solver/ is pure: no I/O, no packages.' });
  return {
    files: [files],
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-syntax': ['error', { selector: `ImportExpression[source.value=/${regex}/]`, message }],
    },
  };
}

export default defineConfig(
  { ignores: ['dist', '.qstable', 'src/web/client/schema-types.d.ts'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.{ts,tsx}'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  Object.entries(mayImport).map(([folder, allowed]) => importRules(folder, allowed)),
  importRules('', ['library', ...mayImport.library], 'src/*.ts'),
);
