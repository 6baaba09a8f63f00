// A client of the guest app `documented`. The test writes api.d.ts from the app's document.

import createClient, { type Client } from "openapi-fetch";
import type { components, paths } from "./api.js";

type User = components["schemas"]["User"];

interface Seen {
  status: number;
  user: User | undefined;
  names: string[] | undefined;
  error: string | undefined;
}

export async function call(baseUrl: string): Promise<Seen> {
  const client = createClient<paths>({ baseUrl, headers: { Authorization: "Bearer sesame" } });
  const created = await client.POST("/users", { body: { name: "Ada", email: "ada@example.com" } });
  const page = await client.GET("/users", { params: { query: { limit: 1 } } });
  const missing = await client.GET("/users/{id}", { params: { path: { id: 9 } } });
  return {
    status: created.response.status,
    user: created.data,
    names: page.data?.items.map((user: User): string => user.name),
    error: missing.error?.error,
  };
}

// Nothing calls this. `tsc` fails if one of its lines compiles.
export async function mistakes(client: Client<paths>): Promise<unknown> {
  // @ts-expect-error: a name is text.
  await client.POST("/users", { body: { name: 1, email: "ada@example.com" } });
  // @ts-expect-error: the address is required.
  await client.POST("/users", { body: { name: "Ada" } });
  // @ts-expect-error: an id is a number.
  await client.GET("/users/{id}", { params: { path: { id: "ada" } } });
  // @ts-expect-error: a page has no such field.
  return (await client.GET("/users")).data?.users;
}
