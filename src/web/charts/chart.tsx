import { plot, type PlotOptions } from '@observablehq/plot';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';

/** From colours.css, so that a chart follows a dark screen and light paper without being drawn again. */
export const COLOURS = {
  ink: 'var(--ink)',
  muted: 'var(--muted)',
  paper: 'var(--paper)',
  accent: 'var(--accent)',
  pale: 'var(--bar)',
  chosen: 'var(--chosen)',
  stairs: 'var(--stairs)',
} as const;

interface Props {
  /** What the chart shows, for those who cannot see it. */
  label: string;
  options: (width: number) => PlotOptions;
  /** A click, in the units of the axes. */
  onPick?: (x: number, y: number) => void;
}

/** An Observable Plot chart, drawn again to fit whenever its box changes width. */
export function Chart({ label, options, onPick }: Props): JSX.Element {
  const box = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const element = box.current!;
    const observer = new ResizeObserver(() => requestAnimationFrame(() => setWidth(element.clientWidth)));
    observer.observe(element);
    setWidth(element.clientWidth);
    return () => observer.disconnect();
  }, []);

  useLayoutEffect(() => {
    if (width === 0) return;
    const svg = plot({ width, ...options(width) });
    // Plot's own style sheet would break the Content-Security-Policy on entering the page. charts.css stands in.
    svg.querySelector('style')?.remove();
    svg.setAttribute('aria-hidden', 'true');
    svg.addEventListener('click', (event) => {
      const { clientX, clientY } = event as MouseEvent;
      const { left, top } = svg.getBoundingClientRect();
      onPick?.(
        Number(svg.scale('x')?.invert?.(clientX - left)),
        Number(svg.scale('y')?.invert?.(clientY - top)),
      );
    });
    box.current!.replaceChildren(svg);
  });

  return <div ref={box} class={onPick ? 'chart pickable' : 'chart'} role="img" aria-label={label} />;
}
