package campaign

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
	"time"

	"github.com/klauspost/cpuid/v2"

	"github.com/walraslab/walraslab/internal/results/store"
)

// Here describes this program, this machine and this moment.
func Here() (store.Provenance, error) {
	p := store.Provenance{
		Version: "(devel)", GoVersion: runtime.Version(), OS: runtime.GOOS, Arch: runtime.GOARCH,
		CPU: strings.TrimSpace(cpuid.CPU.BrandName), Time: time.Now(),
	}
	if p.CPU == "" {
		p.CPU = runtime.GOARCH
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		if info.Main.Version != "" {
			p.Version = info.Main.Version
		}
		p.Commit = stampedCommit(info)
	}
	if p.Commit == "" && Temporary() {
		p.Commit = sourceCommit()
	}
	// Only the executable's content tells two builds of edited code apart.
	digest := sha256.New()
	if err := copyExecutable(digest); err != nil {
		return p, fmt.Errorf("cannot identify this build: %w", err)
	}
	p.Build = hex.EncodeToString(digest.Sum(nil))
	return p, nil
}

// Temporary reports whether "go run" made the executable, which then lasts only
// as long as Go's cache keeps it.
func Temporary() bool {
	path, _ := os.Executable()
	return strings.Contains(path, "go-build") || strings.HasSuffix(filepath.Dir(path), "-d")
}

func copyExecutable(w io.Writer) error {
	// On Linux this is the running program even if its file has been replaced.
	file, err := os.Open("/proc/self/exe")
	if err != nil {
		var path string
		if path, err = os.Executable(); err == nil {
			file, err = os.Open(path)
		}
	}
	if err != nil {
		return err
	}
	defer file.Close()
	_, err = io.Copy(w, file)
	return err
}

func stampedCommit(info *debug.BuildInfo) string {
	var commit, dirty string
	for _, s := range info.Settings {
		switch {
		case s.Key == "vcs.revision":
			commit = s.Value
		case s.Key == "vcs.modified" && s.Value == "true":
			dirty = "-dirty"
		}
	}
	return commit + dirty
}

// sourceCommit asks git about the source, since "go run" stamps no commit.
func sourceCommit() string {
	_, source, _, _ := runtime.Caller(0)
	root := filepath.Join(source, "..", "..", "..")
	if _, err := os.Stat(filepath.Join(root, ".git")); err != nil || !filepath.IsAbs(root) {
		return ""
	}
	out, _ := exec.Command("git", "-C", root, "describe", "--always", "--dirty", "--abbrev=40", "--exclude=*").Output()
	return strings.TrimSpace(string(out))
}
