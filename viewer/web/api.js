// Calls to the server.

const token = new URLSearchParams(location.search).get("token") ?? "";

/** The server answered, and said no. Any other failure means that it is out of reach. */
export class Refusal extends Error {
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

export async function call(name, request, signal) {
  const response = await fetch("api/" + name, {
    method: "POST",
    headers: { Authorization: "Bearer " + token, "Content-Type": "application/json" },
    body: JSON.stringify(request),
    signal,
  });
  if (!response.ok) throw new Refusal((await response.text()).trim(), response.status);
  return response;
}

export const ask = async (name, request, signal) => (await call(name, request, signal)).json();

/** Returns a shape's state, and its layers for the scene. */
export async function shape(request, signal) {
  const data = await (await call("shape", request, signal)).arrayBuffer();
  const length = new DataView(data).getUint32(0, true);
  const state = JSON.parse(new TextDecoder().decode(new Uint8Array(data, 4, length)));
  return { state, layers: new Uint8Array(data, 4 + length) };
}
