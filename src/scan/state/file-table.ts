import type { FileScan } from "./file-scan.js";

/** A table that one rule keeps for each file, and that no other code sees. It is made when it is first asked for. */
export function fileTable<Table>(create: (scan: FileScan) => Table): (scan: FileScan) => Table {
  return (scan) => {
    if (!scan.tables.has(create)) scan.tables.set(create, create(scan));
    return scan.tables.get(create) as Table;
  };
}
