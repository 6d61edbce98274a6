// Enough of the zip format for a student's files. An entry is [path, bytes].
// JupyterLite has no zip library, and building the site needs no npm.

const LOCAL_HEADER = 0x04034b50;
const CENTRAL_HEADER = 0x02014b50;
const END = 0x06054b50;
const VERSION = 20;
const UTF8_NAMES = 0x800;
const STORED = 0;
const DEFLATED = 8;

function crc32(bytes) {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}

const short = (value) => new Uint8Array([value, value >>> 8]);
const long = (value) => new Uint8Array([value, value >>> 8, value >>> 16, value >>> 24]);
const zeros = (count) => new Uint8Array(count);

function timestamp(now) {
  const time = (now.getHours() << 11) | (now.getMinutes() << 5);
  const date = ((now.getFullYear() - 1980) << 9) | ((now.getMonth() + 1) << 5) | now.getDate();
  return [short(time), short(date)];
}

export function zip(entries) {
  const files = [];
  const directory = [];
  let offset = 0;
  for (const [path, bytes] of entries) {
    const name = new TextEncoder().encode(path);
    const description = new Blob([
      ...[VERSION, UTF8_NAMES, STORED].map(short),
      ...timestamp(new Date()),
      ...[crc32(bytes), bytes.length, bytes.length].map(long),
      ...[name.length, 0].map(short),
    ]);
    directory.push(
      long(CENTRAL_HEADER),
      short(VERSION),
      description,
      zeros(10),
      long(offset),
      name,
    );
    files.push(new Blob([long(LOCAL_HEADER), description, name, bytes]));
    offset += files.at(-1).size;
  }
  const listing = new Blob(directory);
  const count = short(entries.length);
  const end = [long(END), zeros(4), count, count, long(listing.size), long(offset), zeros(2)];
  return new Blob([...files, listing, ...end], { type: "application/zip" });
}

async function inflate(bytes) {
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate-raw"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

export async function unzip(archive) {
  const view = new DataView(archive.buffer);
  const shortAt = (offset) => view.getUint16(offset, true);
  const longAt = (offset) => view.getUint32(offset, true);
  let end = archive.length - 22;
  while (end >= 0 && longAt(end) !== END) end--;
  if (end < 0) throw new Error("it is not a whole zip file");

  const entries = [];
  let header = longAt(end + 16);
  for (let count = shortAt(end + 10); count > 0; count--) {
    const [method, crc, size] = [shortAt(header + 10), longAt(header + 16), longAt(header + 20)];
    const nameEnd = header + 46 + shortAt(header + 28);
    const path = new TextDecoder().decode(archive.subarray(header + 46, nameEnd));
    const local = longAt(header + 42);
    const start = local + 30 + shortAt(local + 26) + shortAt(local + 28);
    const packed = archive.subarray(start, start + size);
    const bytes = method === DEFLATED ? await inflate(packed) : packed;
    if (crc32(bytes) !== crc) throw new Error(`${path} in it is damaged or has a password`);
    if (!path.endsWith("/")) entries.push([path, bytes]);
    header = nameEnd + shortAt(header + 30) + shortAt(header + 32);
  }
  return entries;
}
