/** The app as a plain script, with each check written by hand. It is the floor on workerd. */

interface User {
  id: number;
  name: string;
  email: string;
}

const EMAIL = /^[^@\s]+@[^@\s]+$/;
const NUMBERED = /^\/r[1-3]?\d\/(\d+)$/;

function refuse(message: string): Response {
  return Response.json({ code: 400, error: "validation_failed", message }, { status: 400 });
}

function search(query: URLSearchParams): Response {
  const [page, limit, q] = [Number(query.get("page")), Number(query.get("limit")), query.get("q")];
  const isValid = page >= 1 && limit >= 1 && limit <= 100 && q !== null;
  return isValid ? Response.json({ page, limit, q }) : refuse("the query is not valid");
}

async function create(request: Request): Promise<Response> {
  const { name, email } = (await request.json()) as Partial<User>;
  const faults: string[] = [];
  if (typeof name !== "string" || name.length < 2 || name.length > 50) faults.push("bad name");
  if (typeof email !== "string" || !EMAIL.test(email)) faults.push("bad email");
  if (faults.length > 0) return refuse(faults.join("; "));
  return Response.json({ id: 3, name, email }, { status: 201 });
}

function isUser({ id, name, email }: User): boolean {
  return Number.isInteger(id) && typeof name === "string" && typeof email === "string";
}

async function bulk(request: Request): Promise<Response> {
  const users = (await request.json()) as User[];
  return users.every(isUser) ? Response.json(users) : refuse("a user is not valid");
}

export default {
  fetch(request: Request): Response | Promise<Response> {
    const url = new URL(request.url);
    const path = url.pathname;
    if (path === "/hello") return new Response("Hello, world!");
    if (path === "/search") return search(url.searchParams);
    if (path === "/users") return create(request);
    if (path === "/bulk") return bulk(request);
    if (path.startsWith("/blob/")) {
      return new Response(new Uint8Array(Number(path.slice("/blob/".length)) << 10).fill(120));
    }
    const id = NUMBERED.exec(path)?.[1];
    if (id) return Response.json({ id: Number(id), name: "Alice", email: "alice@example.com" });
    return new Response(null, { status: 404 });
  },
};
