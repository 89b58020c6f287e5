// Turns the manual, docs/*.md, into plain pages in the build's help/ folder, so that help needs no other site.
import { readdirSync, readFileSync } from 'node:fs';
import { Marked } from 'marked';
import { gfmHeadingId } from 'marked-gfm-heading-id';

const DOCS = new URL('../../docs/', import.meta.url);

/** What a coordinator needs comes first in the list of pages. The rest follow in the order of their names. */
const FIRST = ['tutorial', 'dashboard', 'data', 'decisions', 'glossary', 'limits'];

const escaped = (text) => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

function htmlOf(markdown, pages) {
  const renderer = {
    html: ({ text }) => escaped(text),
    link({ href, text, tokens }) {
      // A link that is worded as a file's name gets that page's title.
      const words = pages.find(({ name }) => `${name}.md` === text)?.title ?? this.parser.parseInline(tokens);
      // Files outside docs/ are not served.
      if (href.startsWith('../')) return words;
      return `<a href="${escaped(href.replace(/^([\w-]+)\.md/, '$1.html'))}">${words}</a>`;
    },
  };
  // What scrolls sideways must be within reach of the keyboard.
  return new Marked(gfmHeadingId(), { renderer })
    .parse(markdown)
    .replace(/<(pre|table)>/g, '<$1 tabindex="0">');
}

function readPages(files) {
  const order = ({ name }) => (FIRST.includes(name) ? FIRST.indexOf(name) : FIRST.length);
  return files
    .map((file) => {
      const [name, text] = [file.slice(0, -'.md'.length), readFileSync(new URL(file, DOCS), 'utf8')];
      return { name, text, title: escaped(/^# (.*)/m.exec(text)?.[1].replaceAll('`', '') ?? name) };
    })
    .sort((a, b) => order(a) - order(b));
}

function pageHtml(page, pages, styleSheet) {
  const links = pages.map(
    ({ name, title }) =>
      `<a href="${name}.html"${name === page.name ? ' aria-current="page"' : ''}>${title}</a>`,
  );
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${page.title} · qstable help</title>
<link rel="icon" href="../favicon.svg" type="image/svg+xml">
<link rel="stylesheet" href="../${styleSheet}">
<header class="top"><div class="wrap">
<a class="skip" href="#main">Skip to content</a>
<a class="brand" href="../"><img src="../favicon.svg" alt="" width="26" height="26"> qstable</a>
<nav aria-label="Site"><a href="../">Rounds</a></nav>
</div></header>
<div class="wrap view manual">
<main id="main" class="card" tabindex="-1">${htmlOf(page.text, pages)}</main>
<nav aria-label="Help" class="unprinted">${links.join('')}</nav>
</div>
</html>
`;
}

/** A Vite plugin. */
export function buildManual() {
  return {
    name: 'manual',
    enforce: 'post',
    generateBundle(_options, bundle) {
      const emit = (name, source) => this.emitFile({ type: 'asset', fileName: `help/${name}`, source });
      const files = readdirSync(DOCS).sort();
      const pages = readPages(files.filter((file) => file.endsWith('.md')));
      const styleSheet = Object.keys(bundle).find((file) => file.endsWith('.css'));
      for (const page of pages) emit(`${page.name}.html`, pageHtml(page, pages, styleSheet));
      for (const picture of files.filter((file) => /\.(png|svg)$/.test(file)))
        emit(picture, readFileSync(new URL(picture, DOCS)));
    },
  };
}
