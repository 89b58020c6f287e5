/** Takes the files, and starts a fresh check whenever one of them changes. */
import { byId, element } from './element.js';
import type { Files, ListReply, ListRequest, Outcome } from './messages.js';
import { failureView, reportView, verdictView } from './report.js';

const NAMES = ['bundle', 'list', 'key'] as const;
const inputOf = (name: keyof Files): HTMLInputElement => byId(name) as HTMLInputElement;

let running: Worker[] = [];

function stopWorkers(): void {
  for (const worker of running) worker.terminate();
  running = [];
}

function show(outcome: Outcome, files: Files): void {
  stopWorkers();
  if ('problems' in outcome) return byId('verdict').replaceChildren(failureView(outcome));
  byId('verdict').replaceChildren(verdictView(outcome.verification, files));
  byId('report').replaceChildren(...reportView(outcome.verification, files));
}

/** Runs the code that the page holds under `id`. */
function startWorker(id: string, files: Files): Worker {
  const address = URL.createObjectURL(new Blob([byId(id).textContent], { type: 'text/javascript' }));
  const worker = new Worker(address);
  URL.revokeObjectURL(address);
  worker.onerror = ({ message }) => {
    const problem = {
      place: files.bundle.name,
      message: `The check stopped (${message}). Try "qstable verify".`,
    };
    show({ problems: [problem] }, files);
  };
  running.push(worker);
  return worker;
}

function check(): void {
  // A verdict never stays on the screen beside other files than it is about.
  stopWorkers();
  byId('verdict').replaceChildren();
  byId('report').replaceChildren();
  for (const name of NAMES) byId(`remove-${name}`).hidden = !inputOf(name).files?.length;
  const [bundle, list, key] = NAMES.map((name) => inputOf(name).files?.[0]);
  if (!bundle) return;

  const files = { bundle, list, key };
  byId('verdict').append(element('p.card', 'Checking the bundle…'));
  const checker = startWorker('checker', files);
  checker.onmessage = ({ data }: MessageEvent<Outcome | ListRequest>) => {
    if (!running.includes(checker)) return;
    if (!('sides' in data)) return show(data, files);
    const reader = startWorker('list-reader', files);
    reader.onmessage = (reply: MessageEvent<ListReply>) => checker.postMessage(reply.data);
    reader.postMessage(data);
  };
  checker.postMessage(files);
}

for (const name of NAMES) {
  inputOf(name).addEventListener('change', check);
  byId(`remove-${name}`).addEventListener('click', () => {
    inputOf(name).value = '';
    inputOf(name).focus();
    check();
  });
}
// A browser may keep the chosen files over a reload.
check();
