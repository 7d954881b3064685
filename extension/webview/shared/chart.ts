import {
  Chart,
  Legend,
  LinearScale,
  LineController,
  LineElement,
  LogarithmicScale,
  PointElement,
  Tooltip,
  type ChartDataset,
  type ChartOptions,
  type ScaleOptions,
} from 'chart.js';
import { formatNumber } from '../../../solver/diagnostics/wording.ts';
import { box, element } from './dom.ts';
import { onThemeChange, theme } from './theme.ts';

Chart.register(LineController, LineElement, PointElement, LinearScale, LogarithmicScale, Legend, Tooltip);

/** Series beyond the theme's colours are told apart by their dots. */
const POINT_STYLES = ['circle', 'rect', 'triangle', 'rectRot'] as const;

export interface Point {
  x: number;
  /** NaN leaves a gap. */
  y: number;
}

export interface Series {
  /** The legend lists the series that have one, if there are several. */
  label?: string;
  points: Point[];
  /** An index into the theme's colours, or `faint` for the background. By default, the series' own index. */
  colour?: number | 'faint';
  dashed?: boolean;
  /** The radius of a dot at each point. */
  dots?: number;
  /** A line to compare with, which has no points of its own to read. */
  isGuide?: boolean;
}

export interface Axis {
  title: string;
  logarithmic?: boolean;
  integer?: boolean;
  min?: number;
  max?: number;
  /** The only ticks, in ascending order. Their labels may be words. */
  ticks?: { value: number; label: string }[];
}

export interface Plot {
  x: Axis;
  y: Axis;
  series: Series[];
  onClick?: (seriesIndex: number, pointIndex: number) => void;
}

function labelAt({ ticks }: Axis, value: number): string | undefined {
  return ticks?.find((tick) => tick.value === value)?.label;
}

/** On a logarithmic axis, only powers of ten are labelled; over few decades, also 2 and 5 times them. */
function tickLabel(value: number, axis: Axis, decades: number): string | null {
  if (!axis.logarithmic || decades < 1) return formatNumber(value, 8);
  const leading = Number(value.toExponential(6).split('e')[0]);
  if (decades < 2.5) return [1, 2, 5].includes(leading) ? formatNumber(value) : null;
  if (leading !== 1) return null;
  return decades > 4 ? value.toExponential(0).replace('+', '') : formatNumber(value);
}

function scaleOptions(axis: Axis): ScaleOptions<'linear' | 'logarithmic'> {
  const { muted, faint, fontFamily } = theme();
  const font = { family: fontFamily, size: 11 };
  return {
    type: axis.logarithmic ? 'logarithmic' : 'linear',
    min: axis.min,
    max: axis.max,
    title: { display: true, text: axis.title, color: muted, font, padding: 2 },
    grid: { color: faint, tickLength: 4 },
    border: { color: faint },
    afterBuildTicks(scale) {
      if (axis.ticks) scale.ticks = axis.ticks.map(({ value }) => ({ value }));
    },
    ticks: {
      color: muted,
      font,
      maxRotation: 0,
      ...(!axis.logarithmic && { maxTicksLimit: 7, precision: axis.integer ? 0 : undefined }),
      callback(value) {
        return (
          labelAt(axis, Number(value)) ?? tickLabel(Number(value), axis, Math.log10(this.max / this.min))
        );
      },
    },
  };
}

function dataset(
  { label, points, colour, dashed, dots = 0, isGuide }: Series,
  index: number,
): ChartDataset<'line', Point[]> {
  const { series, faint } = theme();
  const stroke = colour === 'faint' ? faint : series[(colour ?? index) % series.length];
  return {
    label: label ?? '',
    data: points,
    borderColor: stroke,
    backgroundColor: stroke,
    borderWidth: dashed || colour === 'faint' ? 1 : 2,
    borderDash: dashed ? [5, 4] : [],
    borderJoinStyle: 'round',
    pointRadius: dots,
    pointStyle:
      POINT_STYLES[
        Math.floor((typeof colour === 'number' ? colour : 0) / series.length) % POINT_STYLES.length
      ],
    pointHoverRadius: isGuide ? 0 : Math.max(dots, 4),
    clip: 8,
  };
}

function chartOptions({ x, y, series, onClick }: Plot): ChartOptions<'line'> {
  const { foreground, fontFamily } = theme();
  const font = { family: fontFamily, size: 11 };
  return {
    animation: false,
    maintainAspectRatio: false,
    interaction: { mode: 'nearest', intersect: false },
    scales: { x: scaleOptions(x), y: scaleOptions(y) },
    onClick: (_event, [nearest]) => nearest && onClick?.(nearest.datasetIndex, nearest.index),
    plugins: {
      legend: {
        display: series.filter(({ label }) => label).length > 1,
        position: 'bottom',
        labels: { color: foreground, font, boxWidth: 14, boxHeight: 1, filter: ({ text }) => text !== '' },
      },
      tooltip: {
        displayColors: false,
        titleFont: font,
        bodyFont: font,
        filter: (item, index) => index === 0 && !series[item.datasetIndex].isGuide,
        callbacks: {
          title: (items) => items[0]?.dataset.label ?? '',
          label: ({ raw }) => {
            const point = raw as Point;
            return [
              `${x.title}: ${labelAt(x, point.x) ?? formatNumber(point.x)}`,
              `${y.title}: ${formatNumber(point.y)}`,
            ];
          },
        },
      },
    },
  };
}

/** Curves on two axes, in the colours of the theme. Its height is set by the class `chart`. */
export class LineChart {
  readonly #canvas = element('canvas', { role: 'img' });
  readonly element = box('chart', this.#canvas);
  #chart?: Chart<'line', Point[]>;
  #plot?: Plot;

  constructor() {
    onThemeChange(() => this.#plot && this.show(this.#plot));
  }

  show(plot: Plot): void {
    this.#plot = plot;
    this.#canvas.ariaLabel = `Chart of ${plot.y.title} against ${plot.x.title}`;
    const data = { datasets: plot.series.map(dataset) };
    const options = chartOptions(plot);
    if (!this.#chart) {
      this.#chart = new Chart(this.#canvas, { type: 'line', data, options });
      return;
    }
    this.#chart.data = data;
    this.#chart.options = options;
    this.#chart.update();
  }

  dispose(): void {
    this.#chart?.destroy();
    this.#chart = this.#plot = undefined;
  }
}
