// Counts the lines that an auditor has to trust for a checker's claim: certificate/audit/index.ts, and every file
// that it loads. Imports of types alone load nothing. Run it as `node scripts/trusted.js`.
import { readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

const SOURCE = fileURLToPath(new URL('../src', import.meta.url));

const isOnlyTypes = (node) =>
  ts.isInterfaceDeclaration(node) ||
  ts.isTypeAliasDeclaration(node) ||
  (ts.isImportDeclaration(node) && node.importClause?.isTypeOnly);

/** The lines that run: those that are not blank, a comment or a declaration of types. */
function codeLines(file, text) {
  const { statements } = ts.createSourceFile(file, text, ts.ScriptTarget.Latest);
  const code = statements.filter((node) => !isOnlyTypes(node)).map(({ pos, end }) => text.slice(pos, end));
  return code
    .join('')
    .split('\n')
    .filter((line) => !/^\s*(\/\/.*|\/\*.*|\*.*)?$/.test(line)).length;
}

/** Each trusted file's lines of code, all lines of all those files, and whatever they load from outside src/. */
export function trustedCode() {
  const lines = new Map();
  let withComments = 0;
  const outside = new Set();
  const files = new Set([join(SOURCE, 'certificate/audit/index.ts')]);
  for (const file of files) {
    const text = readFileSync(file, 'utf8');
    lines.set(relative(SOURCE, file), codeLines(file, text));
    withComments += text.split('\n').length - 1;
    const compilerOptions = { module: 'esnext', target: 'esnext', verbatimModuleSyntax: true };
    const { outputText } = ts.transpileModule(text, { compilerOptions });
    for (const { fileName } of ts.preProcessFile(outputText).importedFiles) {
      if (fileName.startsWith('.')) files.add(join(dirname(file), fileName.replace(/\.js$/, '.ts')));
      else outside.add(fileName);
    }
  }
  const within = (folder) =>
    [...lines].reduce((sum, [file, count]) => sum + (file.startsWith(folder) ? count : 0), 0);
  return {
    lines,
    outside: [...outside],
    withComments,
    total: within(''),
    checker: within('certificate/checker/'),
  };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { lines, total, checker, withComments } = trustedCode();
  for (const file of [...lines.keys()].sort()) console.log(String(lines.get(file)).padStart(5), file);
  console.log(
    String(total).padStart(5),
    `in all (${withComments} with comments, types and blank lines), ${checker} of them in the checker`,
  );
}
