// Runs a WebAssembly build of Yosys like the native program, on the files of the working folder.
// Usage: node yowasp.mjs FOLDER ARGUMENT..., where FOLDER has node_modules/@yowasp/yosys.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';

const [folder, ...words] = process.argv.slice(2);
const bundle = path.resolve(folder, 'node_modules/@yowasp/yosys/gen/bundle.js');

function readTree(place) {
    const tree = {};
    for (const entry of fs.readdirSync(place, { withFileTypes: true })) {
        const inner = path.join(place, entry.name);
        if (entry.isDirectory()) tree[entry.name] = readTree(inner);
        else if (entry.isFile()) tree[entry.name] = new Uint8Array(fs.readFileSync(inner));
    }
    return tree;
}

function writeNewFiles(files, given) {
    for (const [name, contents] of Object.entries(files ?? {})) {
        const isFile = typeof contents === 'string' || contents instanceof Uint8Array;
        if (isFile && !(given[name] && Buffer.from(contents).equals(given[name])))
            fs.writeFileSync(name, contents);
    }
}

// The newest builds report their loading on the console, and fetch their parts by URL.
console.log = () => {};
globalThis.fetch = async (url) =>
    new Response(fs.readFileSync(new URL(url)), { headers: { 'content-type': 'application/wasm' } });

const { runYosys, Exit } = await import(pathToFileURL(bundle));
const given = words.includes('-V') ? {} : readTree('.');
const printed = [[], []];
const collect = (chunks) => (bytes) => bytes && chunks.push(Buffer.from(bytes));
try {
    const streams = { stdout: collect(printed[0]), stderr: collect(printed[1]), decodeASCII: false };
    writeNewFiles(await runYosys(words, given, streams), given);
} catch (problem) {
    if (!(problem instanceof Exit)) printed[1].push(Buffer.from(`${problem}\n`));
    process.exitCode = problem.code || 134;
}
process.stdout.write(Buffer.concat(printed[0]));
process.stderr.write(Buffer.concat(printed[1]));
