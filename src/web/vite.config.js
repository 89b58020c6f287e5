import { defineConfig } from 'vite';
import { buildManual } from './build-manual.js';

export default defineConfig({
  logLevel: 'warn',
  // No address starts at the root, so that a proxy can serve the dashboard under any path.
  base: './',
  plugins: [buildManual()],
  build: {
    outDir: '../../dist/web',
    emptyOutDir: true,
    // The Content-Security-Policy allows no font from a data: URL.
    assetsInlineLimit: 0,
    license: { fileName: 'licenses.md' },
    reportCompressedSize: false,
  },
});
