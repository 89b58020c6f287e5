import { ESLint } from 'eslint';
import tseslint from 'typescript-eslint';
import { expect, it } from 'vitest';

const eslint = new ESLint({ overrideConfig: tseslint.configs.disableTypeChecked });

it.each([
  ['smt/x.ts', "import '../solver/walk.js';", true],
  ['certificate/checker/x.ts', "export * from '../../solver/walk.js';", true],
  ['certificate/x.ts', "await import('../solver/walk.js');", true],
  ['certificate/x.ts', "import '../index.js';", true],
  ['market/x.ts', "import '../solver/walk.js';", true],
  ['solver/x.ts', "import 'node:fs';", true],
  ['api/x.ts', "import '../smt/z3.js';", true],
  ['web/x.ts', "import '../market/result.js';", true],
  ['certificate/x.ts', "import '../smt/z3.js';", false],
  ['questions/x.ts', "import '../solver/walk.js';", false],
  ['worker/x.ts', "import '../solver/walk.js';", true],
  ['api/threads/x.ts', "import '../../solver/walk.js';", true],
  ['cli/x.ts', "await import('../solver/walk.js');", true],
  ['x.ts', "import './solver/walk.js';", true],
  ['library/x.ts', "import '../solver/walk.js';", true],
  ['library/x.ts', "import '../cli/io/print.js';", true],
  ['x.ts', "import './cli/io/print.js';", true],
  ['x.ts', "import './questions/solve.js';", false],
  ['certificate/x.ts', "import '../questions/solve.js';", true],
  ['questions/x.ts', "import '../store/records.js';", true],
])('in %s, the linter judges %s', async (file, code, isBarred) => {
  const [{ messages }] = await eslint.lintText(code, { filePath: `src/${file}` });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(
    isBarred ? [expect.stringMatching(/^no-restricted-/)] : [],
  );
});
