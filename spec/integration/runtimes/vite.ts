// Vite's servers, on loopback, and Vitest.

import { chromium } from 'playwright-core';
import { exec } from '../../support/index.ts';
import { installed, program } from '../support/programs.ts';
import { HOST } from '../support/servers.ts';

const address = { host: HOST, port: 0 };

/** The part of Vite's config that keeps it quiet, and to its own folder. */
export const LOCAL = { logLevel: 'error', cacheDir: '.vite', server: address, preview: address };

/** Opens a Vite server's page for `use`, and then closes both. An error on the page fails it at once. */
export async function inChromium(server, use) {
  let browser;
  try {
    browser = await chromium.launch({
      executablePath: program('chromium', 'chromium'),
      args: ['--disable-quic', '--disable-background-networking'],
    });
    const page = await browser.newPage();
    page.setDefaultTimeout(120_000);
    const failed = new Promise((_, reject) => page.on('pageerror', reject));
    const url = `http://${HOST}:${server.httpServer.address().port}/`;
    return await Promise.race([failed, page.goto(url).then(() => use(page))]);
  } finally {
    await browser?.close();
    await server.close();
  }
}

/** Runs a project's tests. */
export function vitest(cwd) {
  const args = [installed('vitest/vitest.mjs'), 'run', '--reporter=json', '--testTimeout=120000'];
  const { stdout, output } = exec(process.execPath, args, { cwd });
  if (!stdout.startsWith('{')) throw new Error(output);
  const { numPassedTests, testResults } = JSON.parse(stdout);
  const failures = testResults.flatMap(({ message, assertionResults }) => [
    message,
    ...assertionResults.flatMap(({ title, failureMessages }) =>
      failureMessages.map((each) => `${title}: ${each}`),
    ),
  ]);
  return { passed: numPassedTests, failures: failures.filter(Boolean) };
}
