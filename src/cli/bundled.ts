/**
 * Loading a hundred small modules takes longer than answering about a small market, so the build also bundles these
 * commands. Every other one, and so all that an auditor runs, is loaded file by file, as it is written.
 */
export const BUNDLED_COMMANDS: readonly string[] = [
  'solve',
  'step',
  'least-disruption',
  'fill-gaps',
  'check',
  'explain',
  'letters',
  'grid',
];
