import axe from 'axe-core';
import { expect, onTestFinished } from 'vitest';

/** A page that records script errors, and requests to other hosts. */
export async function newPage(browser, options = {}) {
  const page = await browser.newPage(options);
  onTestFinished(() => page.close());
  const faults: string[] = [];
  page.on('pageerror', ({ message }) => faults.push(message));
  page.on(
    'request',
    (request) => /^(blob:)?http:\/\/127\.0\.0\.1:/.test(request.url()) || faults.push(request.url()),
  );
  const settled = () => page.locator('#reviewing[aria-busy=false]').waitFor();
  return {
    page,
    faults,
    settled,
    /** Presses each key, and waits until the review has drawn what it did. */
    async press(...keys: string[]) {
      for (const key of keys) {
        await page.keyboard.press(key);
        await settled();
      }
    },
    /** Tab, until the control has the focus. */
    async tabTo(control) {
      for (let presses = 0; !(await control.evaluate((node) => node.matches(':focus'))); presses++) {
        expect(presses).toBeLessThan(80);
        await page.keyboard.press('Tab');
      }
    },
    async expectAccessible() {
      await page.evaluate(axe.source);
      const { violations } = await page.evaluate('axe.run()');
      expect(
        violations
          .filter(({ impact }) => impact === 'serious' || impact === 'critical')
          .map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html).join(' ')}`),
      ).toEqual([]);
    },
  };
}
