import type { Study } from '../../../solver/studies/study.ts';

/** All that the page shows. It is small, so each change sends it whole. */
export interface ToStudyPage {
  kind: Study['kind'];
  /** Heads the page if the model has no title. */
  name: string;
  /** In the editor: the model's address, which changes when it is renamed. */
  uri?: string;
  study?: Study;
  /** The model has changed since the study began. */
  isStale: boolean;
}

export interface FromStudyPage {
  type: 'run' | 'cancel' | 'report';
}
