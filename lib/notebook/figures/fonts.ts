import { readFileSync } from "node:fs";
import type { Font } from "opentype.js";

/** Every PNG is set in this family, so that it comes out the same on any machine. It is wider than most others. */
export const FONT_FAMILY = "DejaVu Sans";

export function fontFile(style: "" | "-Bold" | "-Oblique"): string {
  return require.resolve(`dejavu-fonts-ttf/ttf/DejaVuSans${style}.ttf`);
}

const fonts = new Map<boolean, Font>();

function loadFont(bold: boolean): Font {
  const opentype: typeof import("opentype.js") = require("opentype.js");
  const bytes = new Uint8Array(readFileSync(fontFile(bold ? "-Bold" : "")));
  const font = opentype.parse(bytes.buffer, { lowMemory: true });
  fonts.set(bold, font);
  return font;
}

/** The width in pixels of one line of a Vega text mark. Without a canvas Vega only guesses, and cuts labels short. */
export function textWidth(item: { fontSize?: number; fontWeight?: string | number }, text: unknown): number {
  const bold = item.fontWeight === "bold" || Number(item.fontWeight) >= 600;
  const font = fonts.get(bold) ?? loadFont(bold);
  let advance = 0;
  for (const character of String(text ?? "").trim()) advance += font.charToGlyph(character).advanceWidth ?? 0;
  return (advance / font.unitsPerEm) * (item.fontSize ?? 11);
}
