/** Each is a ratio of two medians, named by `package job`, and the most that it may be. */
const TARGETS = [
  ["OpenLayers, cold, to tsc 7", "ol doclet-dts", "ol tsc7", 5.5],
  ["OpenLayers, cold, to tsc 6", "ol doclet-dts", "ol tsc6", 0.4],
  ["OpenLayers, one file edited, new process, to tsc 7", "ol edited", "ol tsc7", 2],
  ["OpenLayers, one file edited under --watch, to tsc 7", "ol watch", "ol tsc7", 1],
  ["OpenLayers, nothing changed, to tsc 7", "ol unchanged", "ol tsc7", 0.3],
  ["Ten times OpenLayers, time, to our own", "ol10 doclet-dts", "ol doclet-dts", 11],
  ["Ten times OpenLayers, peak memory, to our own", "ol10 doclet-dts", "ol doclet-dts", 11, "megabytes"],
  ["OpenLayers, peak memory, to tsc 6", "ol doclet-dts", "ol tsc6", 1, "megabytes"],
  ["Cesium, peak memory, to tsc 6", "cesium doclet-dts", "cesium tsc6", 1.2, "megabytes"],
  ["Cesium, cold, to tsd-jsdoc", "cesium doclet-dts", "cesium tsd-jsdoc", 0.5],
  ["vfile, cold, to tsc 6", "vfile doclet-dts", "vfile tsc6", 0.6],
  ["50 packages under --workspaces, to 50 commands", "workspace together", "workspace apart", 1 / 5],
];

/** The targets whose two sides were run. One with a failed side has no ratio, and is not met. */
export function judgeTargets(rows) {
  const byName = new Map(rows.map((row) => [`${row.subject} ${row.job}`, row]));
  return TARGETS.flatMap(([title, ours, theirs, limit, figure = "seconds"]) => {
    const sides = [byName.get(ours), byName.get(theirs)];
    if (sides.includes(undefined)) return [];
    if (sides.some(({ failure }) => failure)) return { title, limit, isMet: false };
    const ratio = sides[0][figure] / sides[1][figure];
    return Number.isNaN(ratio) ? [] : { title, ratio, limit, isMet: ratio <= limit };
  });
}

export function median(values) {
  const sorted = values.filter((value) => value !== undefined).sort((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return sorted.length ? (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2 : undefined;
}
