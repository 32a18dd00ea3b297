// Talking to the server. Every address carries the token that the page was opened with.
const token = new URLSearchParams(location.search).get("token");

export class Refusal extends Error {}

export function address(path, query = {}) {
  return `/api/${path}?${new URLSearchParams({ ...query, token })}`;
}

export async function request(path, query, options) {
  const response = await fetch(address(path, query), options).catch(() => null);
  if (!response || response.status === 403) throw new Refusal("the desk does not answer");
  if (response.ok) return response;
  const answer = await response.json().catch(() => ({ error: "the desk failed; its terminal says why" }));
  throw new Refusal(answer.error);
}

export const get = async (path, query) => (await request(path, query)).json();
export const post = async (path, order) => (await request(path, {}, { method: "POST", body: JSON.stringify(order) })).json();
