# Needs rustup and a C compiler. docs/performance.md says what `make bench` needs.
# `make conduit` and `make test` need clang and wasi-libc. `make worker` needs Node.js 20 or later.

ADDR ?= 127.0.0.1:8080
# Where `make run` and `make conduit` keep their data.
DATA ?= data
USERS = $(or $(CARGO_TARGET_DIR),target)/wasm32-wasip2/release/users.wasm
CONDUIT = $(dir $(USERS))conduit.wasm

# Where there is no wasmtime, the host of the host tests serves.
ifeq ($(shell command -v wasmtime),)
HOST = cargo build -p host-tests --bin serve
SERVE = cargo run --quiet -p host-tests --bin serve --
else
HOST = @true
SERVE = wasmtime serve -Scli
endif

.PHONY: run conduit worker test bench wasm-target

run: wasm-target
	@echo 'A first build takes a few minutes: about 7 on 2 cores if wasmtime is not on PATH.'
	cargo build --release --target wasm32-wasip2 -p users
	$(HOST)
	@mkdir -p '$(DATA)'
	@printf '\nTry: curl http://%s/users/1\n\n' '$(ADDR)'
	@$(SERVE) --addr $(ADDR) --dir '$(DATA)::/data' $(USERS)

# The secret goes through the environment, as others can read a command line.
conduit: wasm-target
	cargo build --release --target wasm32-wasip2 -p conduit
	$(HOST)
	@mkdir -p '$(DATA)'
	@test -s '$(DATA)/jwt-secret' || (umask 077; od -An -N32 -tx1 /dev/urandom | tr -d ' \n' > '$(DATA)/jwt-secret')
	@printf '\nOpen http://%s/docs\n\n' '$(ADDR)'
	@JWT_SECRET="$$(cat '$(DATA)/jwt-secret')" $(SERVE) --addr $(ADDR) --dir '$(DATA)::/data' --env JWT_SECRET $(CONDUIT)

# Turns a component into a folder to deploy on Cloudflare Workers.
worker:
	@test -n '$(WASM)' -a -n '$(OUT)' || { echo 'usage: make worker WASM=app.wasm OUT=folder' >&2; exit 2; }
	edge/build
	node edge/dist/cli.js '$(WASM)' '$(OUT)' $(ARGS)

# The host tests go by themselves, so that the features of the others do not reach wasmtime.
# ARGS go to cargo, and a test whose name holds a word of SKIP is left out.
test: wasm-target
	cargo test $(ARGS) --workspace --exclude host-tests --all-features -- $(SKIP:%=--skip %)
	cargo test $(ARGS) -p host-tests -- $(SKIP:%=--skip %)

bench: wasm-target
	cd bench && python3 -m runner $(ARGS)

wasm-target:
	@rustup target list --installed | grep -qx wasm32-wasip2 || rustup target add wasm32-wasip2
