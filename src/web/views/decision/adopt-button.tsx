import type { JSX } from 'preact';
import { adopt, type Adoption } from '../../client/rounds.js';
import { ActionButton } from '../../components/action-button.js';
import { reopen } from '../../navigation/location.js';
import { roundPath } from '../../navigation/routes.js';

interface Props {
  adoption: Adoption;
  primary?: boolean;
  children: string;
}

/** Makes a matching the round's decision, and opens that. */
export function AdoptButton({ adoption, primary, children }: Props): JSX.Element {
  return (
    <ActionButton primary={primary} work={async () => reopen(roundPath(await adopt(adoption), 'decision'))}>
      {children}
    </ActionButton>
  );
}
