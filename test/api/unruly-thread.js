import { serveTasks } from '../../dist/api/threads/tasks.js';

export default serveTasks({
  add: (a, b) => a + b,
  spin() {
    for (;;);
  },
  hoard() {
    for (const all = []; ;) all.push(new Array(1000).fill(0.5));
  },
});
