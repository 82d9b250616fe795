// Requests to the server. A refusal is thrown, with the server's words.

async function checked(response) {
  if (!response.ok) throw new Error(await response.text());
  return response;
}

export const get = async (path) => checked(await fetch(path));

// What comes of `run`, `export` or `conjectures`, one event at a time.
export async function* events(action, fields, signal) {
  const response = await checked(await fetch(action, { method: "POST", body: JSON.stringify(fields), signal }));
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let chunk; !(chunk = await reader.read()).done; ) {
    const lines = (rest + chunk.value).split("\n");
    rest = lines.pop();
    yield* lines.map((line) => JSON.parse(line));
  }
}
