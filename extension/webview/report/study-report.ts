import type { Study } from '../../../solver/studies/study.ts';
import type { ToStudyPage } from '../study/messages.ts';
import { standaloneHtml } from './html.ts';

/** The editor's page as one self-contained HTML file. `name` heads it if the model has no title. */
export function studyReport(study: Study, name: string): string {
  const message: ToStudyPage = { kind: study.kind, name, study, isStale: false };
  return standaloneHtml('study', study.title ?? name, [message]);
}
