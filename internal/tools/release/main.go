// Command release builds an archive of both programs for each system, and a
// file of their checksums. Run it from the top of the checkout.
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/wixcond/wixcond/internal/version"
)

func main() {
	log.SetFlags(0)
	number := flag.String("version", version.Number, "release `number`")
	out := flag.String("out", "dist", "`folder` to write to")
	targets := flag.String("targets", "windows/amd64,windows/arm64,linux/amd64,linux/arm64,darwin/amd64,darwin/arm64", "systems to build for")
	flag.Parse()
	if err := release(*number, *out, strings.Split(*targets, ",")); err != nil {
		log.Fatal("release: ", err)
	}
}

// member is one file of an archive.
type member struct {
	name string
	mode fs.FileMode
	data []byte
}

// A fixed time makes the same source give the same archive.
var stamp = time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)

func release(number, out string, targets []string) error {
	if err := os.MkdirAll(out, 0o755); err != nil {
		return err
	}
	var checksums bytes.Buffer
	for _, target := range targets {
		system, processor, _ := strings.Cut(target, "/")
		members, err := build(number, system, processor)
		if err != nil {
			return fmt.Errorf("%s: %w", target, err)
		}
		name, pack := fmt.Sprintf("wixcond_%s_%s_%s.tar.gz", number, system, processor), writeTar
		if system == "windows" {
			name, pack = strings.TrimSuffix(name, ".tar.gz")+".zip", writeZip
		}
		var archive bytes.Buffer
		if err := pack(&archive, members); err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(out, name), archive.Bytes(), 0o644); err != nil {
			return err
		}
		fmt.Fprintf(&checksums, "%x  %s\n", sha256.Sum256(archive.Bytes()), name)
		log.Print("wrote ", filepath.Join(out, name))
	}
	return os.WriteFile(filepath.Join(out, "checksums.txt"), checksums.Bytes(), 0o644)
}

func build(number, system, processor string) (members []member, err error) {
	scratch, err := os.MkdirTemp("", "wixcond-release-")
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()
	cmd := exec.Command("go", "build", "-trimpath", "-ldflags=-s -w -X github.com/wixcond/wixcond/internal/version.Number="+number, "-o", scratch, "./cmd/...")
	cmd.Env, cmd.Stderr = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+processor), os.Stderr
	if err := cmd.Run(); err != nil {
		return nil, fmt.Errorf("go build: %w", err)
	}
	for _, group := range []struct {
		folder, pattern string
		mode            fs.FileMode
	}{{scratch, "wixcond-*", 0o755}, {".", "README.md", 0o644}, {".", "LICENSE", 0o644}, {".", "docs/*", 0o644}} {
		names, err := fs.Glob(os.DirFS(group.folder), group.pattern)
		if err != nil {
			return nil, err
		}
		for _, name := range names {
			data, err := os.ReadFile(filepath.Join(group.folder, name))
			if err != nil {
				return nil, err
			}
			members = append(members, member{name, group.mode, data})
		}
	}
	return members, nil
}

func writeZip(w io.Writer, members []member) error {
	archive := zip.NewWriter(w)
	for _, m := range members {
		header := &zip.FileHeader{Name: m.name, Method: zip.Deflate, Modified: stamp}
		header.SetMode(m.mode)
		file, err := archive.CreateHeader(header)
		if err != nil {
			return err
		}
		if _, err := file.Write(m.data); err != nil {
			return err
		}
	}
	return archive.Close()
}

func writeTar(w io.Writer, members []member) error {
	compressed := gzip.NewWriter(w)
	archive := tar.NewWriter(compressed)
	for _, m := range members {
		if err := archive.WriteHeader(&tar.Header{Name: m.name, Mode: int64(m.mode), Size: int64(len(m.data)), ModTime: stamp}); err != nil {
			return err
		}
		if _, err := archive.Write(m.data); err != nil {
			return err
		}
	}
	return errors.Join(archive.Close(), compressed.Close())
}
