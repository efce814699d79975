import { tour } from './tour.ts';

function evalIsForbidden() {
  try {
    // oxlint-disable-next-line no-new-func
    return !new Function('');
  } catch {
    return true;
  }
}

const forbidden = evalIsForbidden();
tour().then(
  (seen) => (document.body.innerHTML = `<pre>${JSON.stringify([seen, forbidden])}</pre>`),
  (error) => (document.body.innerHTML = `<pre>${JSON.stringify(error.stack)}</pre>`),
);
