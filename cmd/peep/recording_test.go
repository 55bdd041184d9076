//go:build unix

package main

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

func TestARecordingThatIsCutOffReplaysAndSparesTheOldOne(t *testing.T) {
	t.Chdir(t.TempDir())
	const older = "an older recording"
	for name, text := range map[string]string{
		"run.trace": older, "my.rules": `"inc %1" => "add 1,%1";`, "in.s": strings.Repeat("\tinc a\n", 200_000),
	} {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	// A limit on the size of files ends the process at a known place, as a crash or a full disk would.
	if err := exec.Command("sh", "-c", `ulimit -f 6000; exec "$0" opt in.s -r my.rules --trace run.trace`, binary).Run(); err == nil {
		t.Fatal("the recording was not cut short")
	}
	if text, _ := os.ReadFile("run.trace"); string(text) != older {
		t.Errorf("the older file now holds %.40q", text)
	}
	output, err := exec.Command(binary, "replay", "run.trace.partial", "--batch", "-x", "goto 1000").CombinedOutput()
	if text := string(output); err != nil || !strings.Contains(text, "run.trace.partial is cut short") || !strings.Contains(text, "add 1,a") {
		t.Errorf("%v\n%s", err, text)
	}
}
