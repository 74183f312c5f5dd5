// Looks at the disk again, in the ways that an earlier build did.
import { namesIn, observeStamp, realPath, statOf } from "../project/disk.js";
import { isGenerated } from "../project/generated.js";
import { type Aspect, type Observations, observing } from "../project/observations.js";
import { readBytes } from "../project/read-text.js";

export interface DiskChange {
  aspect: Aspect;
  path: string;
}

const LOOKS: Record<Aspect, (path: string) => unknown> = {
  bytes: readBytes,
  generated: isGenerated,
  kind: statOf,
  real: realPath,
  listing: namesIn,
  stamp: observeStamp,
};

export function changesSince(before: Observations): DiskChange[] {
  const now: Observations = new Map();
  const changes: DiskChange[] = [];
  observing(now, () => {
    for (const [key, answer] of before) {
      const space = key.indexOf(" ");
      const [aspect, path] = [key.slice(0, space) as Aspect, key.slice(space + 1)];
      try {
        LOOKS[aspect](path);
      } catch {
        // A failure to read is an observation too.
      }
      if (now.get(key) !== answer) changes.push({ aspect, path });
    }
  });
  return changes;
}
