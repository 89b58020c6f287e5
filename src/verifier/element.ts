export type Child = Node | string | null | undefined | false;

/** An element, such as `element('p.muted', 'Some text')`. A string is always text, and never markup. */
export function element(kind: string, ...children: Child[]): HTMLElement {
  const [tag, ...classes] = kind.split('.');
  const made = document.createElement(tag);
  if (classes.length > 0) made.className = classes.join(' ');
  made.append(...children.filter((child) => child !== null && child !== undefined && child !== false));
  return made;
}

export function byId(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no #${id}.`);
  return found;
}
