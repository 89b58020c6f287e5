import * as Plot from '@observablehq/plot';
import { clipped, counted, figure, type Sides, withoutOverrides } from '../wording.js';
import { COLOURS } from './chart.js';
import { type Cell, holds, staircaseOutline, type Window } from './staircase.js';

export interface Grid {
  readonly lefts: readonly number[];
  readonly rights: readonly number[];
  readonly leftIds: readonly string[];
  readonly rightIds: readonly string[];
  readonly sizes: readonly (readonly number[])[];
}

export interface MapPicture {
  readonly sides: Sides;
  readonly window: Window;
  readonly grid: Grid;
  readonly groups: readonly Cell[];
  readonly cutoffs: Cell;
  readonly maximalPairs: readonly Cell[];
}

const LARGEST_CELL = 104;
const NAME_LENGTH = 13;

/** The edges of the band that each sampled rank stands for: half-way to its neighbours. */
function bands(ranks: readonly number[], from: number, to: number): [number, number][] {
  const edge = (at: number): number =>
    at === 0 ? from - 0.5 : at === ranks.length ? to + 0.5 : (ranks[at - 1] + ranks[at]) / 2;
  return ranks.map((_, at) => [edge(at), edge(at + 1)]);
}

/** From 0 to 1. Figures in the colour of text can be read on every shade. */
function shade(share: number): string {
  return `color-mix(in srgb, var(--heat-high) ${Math.round(100 * share)}%, var(--heat-low))`;
}

let ruler: CanvasRenderingContext2D | undefined;

/** The width of the widest label, in the font of charts.css. */
function room(labels: readonly string[]): number {
  const context = (ruler ??= document.createElement('canvas').getContext('2d')!);
  context.font = `12px ${getComputedStyle(document.body).fontFamily}`;
  return 4 + Math.max(...labels.map((label) => context.measureText(label).width));
}

/** "#3 Chen", or "#3" where the name is not at hand. A name may itself be a number. */
export function rankName(rank: number, id?: string): string {
  return id ? `#${figure(rank)} ${withoutOverrides(id)}` : `#${figure(rank)}`;
}

/** Rows go down the left side's merit list and columns along the right side's, as in the paper's table. */
export function heatMap(picture: MapPicture, width: number): Plot.PlotOptions {
  const { sides, window, grid, groups, cutoffs, maximalPairs } = picture;
  const { from, to } = window;
  const [rows, columns] = [to.left - from.left + 1, to.right - from.right + 1];
  const whole = grid.lefts.length === rows && grid.rights.length === columns;
  const nameLength = width < 480 ? 7 : NAME_LENGTH;
  const labels = (ranks: readonly number[], ids: readonly string[]): string[] =>
    ranks.map((rank, at) => rankName(rank, clipped(ids[at], nameLength)));
  const [rowLabels, columnLabels] = [labels(grid.lefts, grid.leftIds), labels(grid.rights, grid.rightIds)];
  const named = whole && rows <= 40 && (width - room(rowLabels) - 40) / columns >= 15;
  const marginLeft = 28 + room(named ? rowLabels : [figure(to.left)]);
  const slanted = named && room(columnLabels) + 8 > Math.min(LARGEST_CELL, (width - marginLeft) / columns);
  const marginRight = slanted ? (width < 480 ? 4 : room(columnLabels) * 0.5) : 22;
  const marginTop = slanted ? 36 + room(columnLabels) * (width < 480 ? 1 : 0.75) : 46;
  const cellWidth = Math.min(LARGEST_CELL, (width - marginLeft - marginRight) / columns);
  const cellHeight = named
    ? Math.max(22, Math.min(cellWidth, 520 / rows))
    : Math.min(LARGEST_CELL, Math.min(width * 0.8, 560) / rows);
  const side = Math.min(cellWidth, cellHeight);

  const [rowBands, columnBands] = [
    bands(grid.lefts, from.left, to.left),
    bands(grid.rights, from.right, to.right),
  ];
  const cells = grid.lefts.flatMap((left, i) =>
    grid.rights.map((right, j) => {
      const [[y1, y2], [x1, x2], size] = [rowBands[i], columnBands[j], grid.sizes[i][j]];
      const title = `Top ${counted(left, sides.LEFT.one, sides.LEFT.many)} and top ${counted(right, sides.RIGHT.one, sides.RIGHT.many)}: ${counted(size, 'pair')}`;
      return { left, right, size, x1, x2, y1, y2, title };
    }),
  );
  const smallest = grid.sizes[0][0];
  const largest = grid.sizes[grid.lefts.length - 1][grid.rights.length - 1];
  const fitting = (cellWidth * 0.85) / (0.62 * String(largest).length);
  const fontSize = Math.min(fitting, Math.max(10, Math.min(20, side * 0.36)));
  const numbered = whole && side >= 15 && fontSize >= 9;
  const outline = cutoffs.left === 0 ? [] : staircaseOutline(cutoffs, maximalPairs, window);
  const at = { x: 'right', y: 'left' };
  const edges = { x1: 'x1', x2: 'x2', y1: 'y1', y2: 'y2' };
  const ringed = side >= 15;
  const r = ringed ? side * (side > 60 ? 0.27 : side > 40 && largest < 100 ? 0.37 : 0.45) : 2.5;
  const corner = !ringed ? 0 : side > 40 ? Math.max(0.36, 0.5 - 14 / side) : 0.5;

  const axis = (ranks: readonly number[], texts: string[], count: number): Plot.AxisOptions => ({
    tickSize: 0,
    tickPadding: 8,
    labelAnchor: 'center',
    labelArrow: false,
    ...(named
      ? { ticks: [...ranks], tickFormat: (_: number, index: number) => texts[index] }
      : {
          ticks: Math.min(ranks.length, count),
          tickFormat: (rank: number) => (Number.isInteger(rank) ? figure(rank) : ''),
        }),
  });
  return {
    width: marginLeft + columns * cellWidth + marginRight,
    height: marginTop + rows * cellHeight + 12,
    marginLeft,
    marginRight,
    marginTop,
    marginBottom: 12,
    x: { domain: [from.right - 0.5, to.right + 0.5] },
    y: { domain: [to.left + 0.5, from.left - 0.5] },
    color: { type: 'identity' },
    marks: [
      Plot.axisX({
        ...axis(grid.rights, columnLabels, Math.ceil(width / 110)),
        anchor: 'top',
        tickRotate: slanted ? (width < 480 ? -90 : -50) : 0,
        label: `${clipped(sides.RIGHT.Many, 20)}, best first`,
      }),
      Plot.axisY({ ...axis(grid.lefts, rowLabels, 6), label: `${clipped(sides.LEFT.Many, 20)}, best first` }),
      Plot.rect(cells, {
        ...edges,
        className: 'squares',
        fill: ({ size }: { size: number }) => shade((size - smallest) / Math.max(1, largest - smallest)),
        inset: -0.3,
        title: 'title',
      }),
      Plot.line(outline, { ...at, stroke: 'none', fill: COLOURS.stairs, className: 'staircase' }),
      ringed
        ? Plot.rect(cells, {
            ...edges,
            className: 'lines',
            fill: 'none',
            stroke: COLOURS.paper,
            strokeWidth: 1.5,
          })
        : null,
      Plot.line(outline, {
        ...at,
        stroke: COLOURS.chosen,
        strokeWidth: 3,
        className: 'staircase',
      }),
      Plot.dot(groups, {
        ...at,
        r,
        stroke: COLOURS.ink,
        strokeWidth: ringed ? 1.5 : 1,
        fill: COLOURS.paper,
        className: 'groups',
      }),
      Plot.dot(holds(window, cutoffs) ? [cutoffs] : [], {
        ...at,
        r: ringed ? r : 7,
        stroke: COLOURS.chosen,
        strokeWidth: side > 40 ? 3.5 : 2.5,
        fill: COLOURS.paper,
        className: 'cutoffs',
      }),
      numbered
        ? Plot.text(cells, {
            ...at,
            text: ({ size }: { size: number }) => String(size),
            fontSize,
            fill: COLOURS.ink,
            className: 'sizes',
          })
        : null,
      Plot.dot(
        maximalPairs.filter((pair) => holds(window, pair)),
        {
          ...at,
          dx: corner * cellWidth,
          dy: corner * cellHeight,
          symbol: 'diamond2',
          r: Math.max(4.5, Math.min(7, side * 0.13)),
          fill: COLOURS.chosen,
          stroke: COLOURS.paper,
          strokeWidth: 1.2,
          className: 'maximal',
        },
      ),
    ],
  };
}
