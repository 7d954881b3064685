// What is released keeps working. 1/offers.json was recorded from commit 1754dba, and is never rewritten:
// if this fails, restore what is missing. A later release adds a folder, as record.ts says.
import { beforeAll, describe, expect, test } from 'vitest';
import { offersToday, type Offers } from './offers/offers.ts';
import { releasedJson, RELEASES } from './releases.ts';

const without = (all: string[], others: string[]) => all.filter((each) => !others.includes(each));

describe.each(RELEASES)('release %s', (release) => {
  const released: Offers = releasedJson(release, 'offers.json');
  let today: Offers;
  beforeAll(async () => {
    today = await offersToday(release);
  });

  test.for(Object.keys(released.offered))('nothing is gone from: %s', (topic) => {
    expect(Object.keys(today.offered)).toContain(topic);
    expect(without(released.offered[topic], today.offered[topic])).toEqual([]);
  });

  test.for(Object.keys(released.demanded))('nothing is added to the %s', (topic) => {
    expect(without(today.demanded[topic], released.demanded[topic])).toEqual([]);
  });
});
