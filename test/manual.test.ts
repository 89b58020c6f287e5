import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, workbench } from './cli/command.js';

const read = (page) => readFileSync(join(ROOT, page), 'utf8');
const prose = (page) => read(page).replace(/^```[^]*?^```/gm, '');
const blocks = (page, language) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, 'gm'))].map((match) => match[1]);

const PAGES = readdirSync(join(ROOT, 'docs'))
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);

const anchorsOf = (page) =>
  [...prose(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

test.each(['README.md', 'examples/README.md', ...PAGES])('every link in %s leads somewhere', (page) => {
  const links = [...prose(page).matchAll(/\]\((?!https?:)([^)]+)\)/g)].map((match) => match[1]);
  const broken = links.filter((link) => {
    const [path, anchor] = link.split('#');
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken).toEqual([]);
});

test('the README lists every page', () => {
  expect(PAGES.filter((page) => !read('README.md').includes(`(${page})`))).toEqual([]);
});

const { inProcess, path } = workbench();

test('the tutorial shows its spreadsheet, and what its commands print', async () => {
  const rows = blocks('docs/tutorial.md', 'csv').join('').trim().split('\n');
  expect(read('examples/spring-mentoring.csv').split('\n')).toEqual(expect.arrayContaining(rows));
  cpSync(join(ROOT, 'examples'), path('examples'), { recursive: true });
  const steps = blocks('docs/tutorial.md', 'console').join('').split('$ npx qstable ').slice(1);
  expect(steps).not.toEqual([]);
  for (const step of steps) {
    const [command, ...shown] = step.split('\n');
    const { status, stdout } = await inProcess(
      command.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', '')),
    );
    expect({ command, status }).toEqual({ command, status: 0 });
    for (const part of shown.join('\n').split('…')) expect(stdout).toContain(part.trim());
  }
});
