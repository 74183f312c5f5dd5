// The paths of Windows, as they stand inside the tool. These run on every system.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { expect, onTestFinished, test, vi } from "vitest";
import { rename } from "../build/output/rename.js";
import { commonFolder, foldersUpFrom, fromSystem, isInside, joinPath, outputPath } from "../build/project/paths.js";

test.each([
  ["C:/a/b", ["C:/a/b", "C:/a", "C:/"]],
  ["C:/", ["C:/"]],
  ["C:", ["C:"]],
  ["//host/share/a", ["//host/share/a", "//host/share"]],
  ["/a", ["/a", "/"]],
])("the folders up from %s end at its root", (folder, wanted) => {
  expect(foldersUpFrom(folder)).toEqual(wanted);
});

test("a drive has one spelling", () => {
  expect(fromSystem("c:\\Work\\a.js", "\\")).toBe("C:/Work/a.js");
  expect(isInside(fromSystem("c:\\Work\\a.js", "\\"), fromSystem("C:\\Work", "\\"))).toBe(true);
  expect(fromSystem("\\\\host\\share\\a", "\\")).toBe("//host/share/a");
  expect(fromSystem("/c:\\a", "/")).toBe("/c:\\a");
});

test("folders are joined and compared on a drive and on a share", () => {
  expect(commonFolder(["C:/a/b", "C:/a/c"])).toBe("C:/a");
  expect(commonFolder(["C:/a", "C:/b"])).toBe("C:/");
  expect(commonFolder(["C:/a", "D:/a"])).toBe("C:/");
  expect(joinPath("C:/", "package.json")).toBe("C:/package.json");
  expect(joinPath("//host/share", "a")).toBe("//host/share/a");
  expect(outputPath("D:/a.js", "C:/src", "C:/types")).toBe("C:/types/_parent/_parent/D/a.d.ts");
});

const failing = (code) => () => {
  throw Object.assign(new Error(code), { code });
};

test("a rename is tried again while the file is held open, but not for ever, and not after another fault", () => {
  const renameSync = vi.spyOn(fs, "renameSync").mockImplementation(() => {});
  syncBuiltinESMExports();
  onTestFinished(() => {
    renameSync.mockRestore();
    syncBuiltinESMExports();
  });
  renameSync.mockImplementationOnce(failing("EPERM")).mockImplementationOnce(failing("EBUSY"));
  rename("a", "b");
  expect(renameSync).toHaveBeenCalledTimes(3);
  renameSync.mockReset().mockImplementation(failing("ENOSPC"));
  expect(() => rename("a", "b")).toThrow("ENOSPC");
  expect(renameSync).toHaveBeenCalledTimes(1);
  renameSync.mockImplementation(failing("EBUSY"));
  expect(() => rename("a", "b")).toThrow("EBUSY");
});
