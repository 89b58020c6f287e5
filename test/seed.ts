import fc from 'fast-check';

// Every property sees the same cases on every run. Set SEED to explore others.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 2011) });
