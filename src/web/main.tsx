import '@fontsource-variable/inter/wght.css';
import './styles/colours.css';
import './styles/base.css';
import './styles/layout.css';
import './styles/controls.css';
import './styles/content.css';
import './styles/views.css';
import './styles/reading.css';
import './styles/charts.css';
import './styles/certificate.css';
import './styles/round.css';
import './styles/manual.css';
import './styles/print.css';
import { render } from 'preact';
import { App } from './app.js';
import { followLink } from './navigation/location.js';
import { ROOT } from './navigation/root.js';
import { forgetOldUploads } from './storage/uploads.js';

document.addEventListener('click', followLink);
// A file dropped beside the drop zone would otherwise replace the page.
for (const type of ['dragover', 'drop'] as const) {
  addEventListener(type, (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault());
}
// A browser looks for the icon again at each new address, from where its relative path would miss.
document.querySelector('link[rel=icon]')?.setAttribute('href', `${ROOT}favicon.svg`);
void forgetOldUploads();
render(<App />, document.getElementById('app')!);
