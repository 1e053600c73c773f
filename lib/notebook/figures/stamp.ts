// A figure's provenance, as JSON in the place that each format has for it.
import { crc32 } from "../../io/formats/zip";
import { escapeHtml } from "../display/escape";

/** The bytes of a PNG's signature and header. */
const PNG_HEAD = 33;

/** In ASCII, which both formats allow whatever a file is called. */
const asciiJson = (record: object): string =>
  JSON.stringify(record).replace(/[^ -~]/g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`);

export const svgMetadata = (record: object): string =>
  `<metadata id="provenance">${escapeHtml(asciiJson(record)).replaceAll("&#34;", '"')}</metadata>`;

export function pngChunk(record: object): Buffer {
  const body = Buffer.from(`tEXtprovenance\0${asciiJson(record)}`);
  const chunk = Buffer.concat([Buffer.alloc(4), body, Buffer.alloc(4)]);
  chunk.writeUInt32BE(body.length - 4);
  chunk.writeUInt32BE(crc32(body), body.length + 4);
  return chunk;
}

export const stampSvg = (svg: string, record: object): string => svg.replace(">", () => `>${svgMetadata(record)}`);

export const stampPng = (png: Buffer, record: object): Buffer =>
  Buffer.concat([png.subarray(0, PNG_HEAD), pngChunk(record), png.subarray(PNG_HEAD)]);
