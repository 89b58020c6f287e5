import type { JSX } from 'preact';
import type { RunState } from '../client/runs.js';
import { counted } from '../wording.js';
import { Icon } from './icon.js';
import { Badge, Notice } from './notice.js';

/** Each verdict has its own word, shape and colour, so that none can pass for another. */
export const VERDICTS = {
  CERTIFIED: {
    tone: 'good',
    icon: 'shield',
    word: 'Certified',
    meaning: 'It is proved that these pairs are stable, and that no stable matching was overlooked.',
  },
  PARTIAL: {
    tone: 'caution',
    icon: 'warning',
    word: 'Partial proof only',
    meaning: 'Some claims were left undecided. Nothing was found wrong, but the answer is not proved.',
  },
  REFUTED: {
    tone: 'bad',
    icon: 'stop',
    word: 'Refuted: do not use',
    meaning: 'The independent check found that this answer is wrong. Base no decision on it.',
  },
} as const;

const STATUSES = {
  QUEUED: { tone: 'plain', icon: 'clock', word: 'Waiting' },
  RUNNING: { tone: 'plain', icon: 'clock', word: 'Working' },
  DONE: { tone: 'plain', icon: 'tick', word: 'Done' },
  FAILED: { tone: 'bad', icon: 'cross', word: 'Failed' },
  CANCELLED: { tone: 'caution', icon: 'cross', word: 'Cancelled' },
} as const;

/** A run's verdict, or how it stands while it has none. */
export function RunBadge({ run }: { run: Pick<RunState, 'status' | 'verdict'> }): JSX.Element {
  const { tone, icon, word } = run.verdict ? VERDICTS[run.verdict] : STATUSES[run.status];
  return (
    <Badge tone={tone} icon={icon}>
      {word}
    </Badge>
  );
}

/** A sentence about stability, less the fixed pairs, of which nothing is claimed. */
export function fixedAside(fixedPairs: number, sentence: string): string {
  if (fixedPairs === 0) return sentence;
  const fixed = fixedPairs === 1 ? 'the fixed pair' : `the ${counted(fixedPairs, 'fixed pair')}`;
  return `Leaving aside ${fixed}, ${sentence[0].toLowerCase()}${sentence.slice(1)}`;
}

/** Stands beside one matching, and takes the verdict of that very matching's certificate. */
export function VerdictBanner({
  verdict,
  fixedPairs,
  href,
}: {
  verdict: RunState['verdict'];
  fixedPairs: number;
  href: string;
}): JSX.Element | null {
  if (verdict !== 'CERTIFIED') return <VerdictWarning verdict={verdict} href={href} />;
  const { icon, word } = VERDICTS.CERTIFIED;
  return (
    <div class="assurance good">
      <Icon name={icon} />
      <div>
        <h2>{word}</h2>
        <p>
          {fixedAside(fixedPairs, 'It is proved that these pairs are stable.')}{' '}
          <a class="unprinted" href={href}>
            See the certificate
          </a>
        </p>
      </div>
    </div>
  );
}

/** The warning that stands above any result whose verdict is less than CERTIFIED. */
export function VerdictWarning({
  verdict,
  href,
}: {
  verdict?: RunState['verdict'];
  href?: string;
}): JSX.Element | null {
  if (!verdict || verdict === 'CERTIFIED') return null;
  const { tone, word, meaning } = VERDICTS[verdict];
  return (
    <Notice tone={tone} title={word}>
      <p>
        {meaning} {href && <a href={href}>See the claims</a>}
      </p>
    </Notice>
  );
}
