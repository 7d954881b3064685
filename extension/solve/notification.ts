import * as vscode from 'vscode';
import { plainMessage } from '../messages.ts';

/** A solve that is quicker than this shows only in the page and the status bar. */
const DELAY_MILLISECONDS = 1500;

export function notifyIfSlow(
  title: string,
  progress: () => { message: string; fraction: number },
  solving: Promise<unknown>,
  cancel: () => void,
): void {
  const options = {
    location: vscode.ProgressLocation.Notification,
    title: plainMessage(title),
    cancellable: true,
  };
  const delay = setTimeout(() => {
    void vscode.window.withProgress(options, async (bar, token) => {
      token.onCancellationRequested(cancel);
      let reported = 0;
      const ticker = setInterval(() => {
        const { message, fraction } = progress();
        const percent = 100 * fraction;
        bar.report({ message, increment: percent - reported || undefined });
        reported = percent;
      }, 200);
      await solving.finally(() => clearInterval(ticker));
    });
  }, DELAY_MILLISECONDS);
  void solving.finally(() => clearTimeout(delay));
}
