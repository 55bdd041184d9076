.PHONY: test ci picture tables

test:
	go test ./...

ci:
	.ci/run

# Redraws the README's picture from the real program, and the tests' expected screens.
picture:
	go test ./cmd/peep ./tui -run Picture -update

# Prints the tables of docs/results.md.
tables:
	go run ./backends/internal/tables
