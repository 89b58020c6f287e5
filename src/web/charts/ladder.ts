import * as Plot from '@observablehq/plot';
import { figure } from '../wording.js';
import { COLOURS } from './chart.js';

export interface LadderPicture {
  readonly points: readonly { readonly quota: number; readonly value: number }[];
  /** Null with no quota. */
  readonly now: number | null;
  readonly next: number;
}

const wholeNumber = (value: number): string => (Number.isInteger(value) ? figure(value) : '');
const short = (value: number): string => (value < 1e6 ? figure(value) : value.toExponential(1));

/**
 * A bar for each quota, with the present and the proposed one named above theirs. Values that bars from zero
 * would not tell apart are drawn as dots on a line, with an axis that fits them.
 */
export function ladderChart({ points, now, next }: LadderPicture, width: number): Plot.PlotOptions {
  const [first, last] = [points[0].quota, points[points.length - 1].quota];
  const tallest = Math.max(1, ...points.map(({ value }) => value));
  const lowest = Math.min(...points.map(({ value }) => value));
  const dotted = lowest > 0.75 * tallest && lowest < tallest;
  const marginLeft = 14 + 7 * short(tallest).length;
  const barWidth = (width - marginLeft) / points.length;
  const every = Math.ceil((18 + 7 * figure(last).length) / barWidth);
  const named = points.filter(({ quota }) => quota === now || quota === next);
  const colour = ({ quota }: { quota: number }): string =>
    quota === now ? COLOURS.accent : quota === next ? COLOURS.chosen : COLOURS.pale;
  // Two names over narrow, neighbouring bars turn away from each other.
  const crowded = named.length === 2 && Math.abs((now ?? next) - next) * barWidth < 34;
  const title = ({ quota, value }: { quota: number; value: number }): string =>
    `Quota ${figure(quota)}: ${short(value)}`;
  const at = { x: 'quota', y: 'value' };
  return {
    height: 220,
    marginTop: 24,
    marginLeft,
    marginRight: 20,
    marginBottom: 40,
    x: {
      domain: [first - 0.5, last + 0.5],
      ticks: points.map(({ quota }) => quota).filter((quota) => (quota - (now ?? next)) % every === 0),
      tickFormat: wholeNumber,
      tickSize: 0,
      label: 'Quota',
      labelAnchor: 'center',
      labelArrow: false,
    },
    y: {
      domain: [dotted ? lowest : 0, tallest],
      insetBottom: dotted ? 16 : 0,
      ticks: Math.min(4, tallest - (dotted ? lowest : 0)),
      tickFormat: short,
      tickSize: 0,
      grid: true,
      label: null,
    },
    marks: [
      dotted
        ? [
            Plot.line(points, { ...at, stroke: COLOURS.pale }),
            Plot.dot(points, { ...at, r: Math.min(5, barWidth / 2), fill: colour, title }),
          ]
        : Plot.rectY(points, {
            x1: ({ quota }: { quota: number }) => quota - 0.4,
            x2: ({ quota }: { quota: number }) => quota + 0.4,
            y: 'value',
            fill: colour,
            ry2: 2,
            title,
          }),
      ...named.map((point) =>
        Plot.text([point], {
          ...at,
          text: () => (point.quota === now ? 'now' : 'new'),
          dy: dotted ? -14 : -10,
          fill: colour(point),
          stroke: COLOURS.paper,
          fontWeight: 650,
          textAnchor: !crowded ? 'middle' : point === named[0] ? 'end' : 'start',
        }),
      ),
      Plot.frame({ anchor: 'bottom', stroke: COLOURS.muted }),
    ],
  };
}
