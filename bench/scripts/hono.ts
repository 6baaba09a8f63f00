/** The app on Hono, with zod. */

import { zValidator } from "@hono/zod-validator";
import { Hono } from "hono";
import * as z from "zod";

const whole = z.coerce.number().int().min(0);
const Filter = z.object({ page: whole.min(1), limit: whole.min(1).max(100), q: z.string() });
const NewUser = z.object({ name: z.string().min(2).max(50), email: z.email() });
const Users = z.array(z.object({ id: z.uint32(), name: z.string(), email: z.string() }));

const app = new Hono();
app.get("/hello", (c) => c.text("Hello, world!"));
app.get("/search", zValidator("query", Filter), (c) => c.json(c.req.valid("query")));
app.post("/users", zValidator("json", NewUser), (c) =>
  c.json({ id: 3, ...c.req.valid("json") }, 201),
);
app.post("/bulk", zValidator("json", Users), (c) => c.json(c.req.valid("json")));
app.get("/blob/:kib", zValidator("param", z.object({ kib: whole })), (c) =>
  c.body(new Uint8Array(c.req.valid("param").kib << 10).fill(120)),
);
for (let number = 0; number < 40; number++) {
  app.get(`/r${number}/:id`, zValidator("param", z.object({ id: whole })), (c) =>
    c.json({ id: c.req.valid("param").id, name: "Alice", email: "alice@example.com" }),
  );
}

export default app;
