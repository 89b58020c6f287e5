import { options } from 'preact';
import { useEffect, useState } from 'preact/hooks';

const listeners = new Set<() => void>();
/** The requests for rows that only paper shows. */
const preparations = new Set<Promise<unknown>>();
let printing = false;

function announce(): void {
  for (const listener of listeners) listener();
}

function useAnnouncements(): void {
  const [, setCount] = useState(0);
  useEffect(() => {
    const listener = (): void => setCount((count) => count + 1);
    listeners.add(listener);
    listener();
    return () => void listeners.delete(listener);
  }, []);
}

/** The browser lays out the paper as soon as `beforeprint` returns, so Preact may not put off drawing. */
function setPrinting(now: boolean): void {
  const usual = options.debounceRendering?.bind(options);
  printing = now;
  options.debounceRendering = (draw) => draw();
  announce();
  options.debounceRendering = usual;
}

addEventListener('beforeprint', () => setPrinting(true));
addEventListener('afterprint', () => setPrinting(false));

/** True while the page is being put on paper, whether by its own button or by the browser's menu. */
export function usePrinting(): boolean {
  useAnnouncements();
  return printing;
}

/** Makes the Print button wait for `work`, which must not reject. */
export function prepareForPrint(work: Promise<unknown>): void {
  preparations.add(work);
  announce();
  void work.then(() => {
    preparations.delete(work);
    announce();
  });
}

export function usePreparingForPrint(): boolean {
  useAnnouncements();
  return preparations.size > 0;
}

export async function printWhenReady(): Promise<void> {
  while (preparations.size > 0) await Promise.all(preparations);
  print();
}
