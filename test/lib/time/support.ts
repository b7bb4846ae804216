import { existsSync } from 'node:fs';
import fc from 'fast-check';
import { need } from '../../support/peers.js';

export const ZONEINFO = '/usr/share/zoneinfo';

export const needZoneFiles = (context) => need(context, existsSync(`${ZONEINFO}/Europe/Paris`), 'tzdata');

/** Zones with something odd: both hemispheres, half hours, changes at midnight, negative saving, a skipped day. */
export const ZONES = [
  'UTC',
  'America/New_York',
  'America/St_Johns',
  'America/Sao_Paulo',
  'America/Havana',
  'America/Caracas',
  'America/Los_Angeles',
  'Europe/London',
  'Europe/Dublin',
  'Europe/Paris',
  'Europe/Moscow',
  'Atlantic/Azores',
  'Africa/Cairo',
  'Asia/Kolkata',
  'Asia/Kathmandu',
  'Asia/Tokyo',
  'Asia/Pyongyang',
  'Australia/Sydney',
  'Australia/Lord_Howe',
  'Pacific/Chatham',
  'Pacific/Apia',
  'Pacific/Kiritimati',
  'Antarctica/Troll',
];

/** Uniform, where fast-check's own integers favour the small and the extreme. */
export const between = (min, max) => fc.noBias(fc.integer({ min, max }));

export const secondsInYears = (first, last) =>
  between(Date.UTC(first, 0) / 1000, Date.UTC(last, 11, 31) / 1000);

/** Every instant in the years at which a zone's offset changes. */
export function changesOf(zone, first, last) {
  const changes = [];
  const week = 7 * 86_400;
  for (let at = Date.UTC(first, 0) / 1000; at < Date.UTC(last, 11, 31) / 1000; at += week) {
    const { offset } = zone.stateAt(at);
    if (zone.stateAt(at + week).offset === offset) continue;
    let change = at;
    for (let step = 2 ** 19; step >= 1; step /= 2)
      if (zone.stateAt(change + step).offset === offset) change += step;
    changes.push(change + 1);
  }
  return changes;
}

/** The error that a call throws. */
export function failureOf(call) {
  try {
    call();
  } catch (error) {
    return error;
  }
  throw new Error('nothing was thrown');
}
