package store

import (
	"compress/gzip"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"path"
	"path/filepath"
	"strings"
	"unicode/utf8"
)

// InputsDir is the folder of a result that holds the input files that are not
// TOML, such as a method's script.
const InputsDir = "inputs"

// plainLimit is the size of the largest file that the metadata holds as text.
// Every reader of a table parses all its metadata, and Thrift refuses a string
// of 100 MB.
const plainLimit = 1 << 20

// isPacked reports whether a file of the snapshot is stored compressed, in the
// runs alone, instead of as text in every table.
func isPacked(name string, data []byte) bool {
	return path.Ext(name) != ".toml" || len(data) > plainLimit || !utf8.Valid(data)
}

// checkInputPath keeps a snapshot, which merging writes out, from reaching
// outside the result's folder or replacing its tables.
func checkInputPath(name string) error {
	placed := path.Ext(name) == ".toml" || strings.HasPrefix(name, InputsDir+"/")
	if !placed || !filepath.IsLocal(name) || path.Clean(name) != name {
		return fmt.Errorf("%q is not the path of a definition, an economy or a file under %s/", name, InputsDir)
	}
	return nil
}

// packSnapshot adds to the metadata the files that are packed, as gzip in base64.
func packSnapshot(snapshot map[string][]byte, pairs map[string]string) error {
	for name, data := range snapshot {
		if !isPacked(name, data) {
			continue
		}
		// A result that could not be opened is better refused before its runs are made.
		if err := checkInputPath(name); err != nil {
			return err
		}
		var packed strings.Builder
		encoder := base64.NewEncoder(base64.StdEncoding, &packed)
		zipper, _ := gzip.NewWriterLevel(encoder, gzip.BestSpeed) // the level is valid
		_, err := zipper.Write(data)
		if err := errors.Join(err, zipper.Close(), encoder.Close()); err != nil {
			return err
		}
		pairs[keyPacked+name] = packed.String()
	}
	return nil
}

// readSnapshot collects the files of the metadata, plain and packed.
func readSnapshot(pairs map[string]string) (map[string][]byte, error) {
	snapshot := map[string][]byte{}
	for key, text := range pairs {
		if name, ok := strings.CutPrefix(key, keyFile); ok {
			snapshot[name] = []byte(text)
		} else if name, ok := strings.CutPrefix(key, keyPacked); ok {
			data, err := unpack(text)
			if err != nil {
				return nil, fmt.Errorf("its copy of %q: %w", name, err)
			}
			snapshot[name] = data
		}
	}
	for name := range snapshot {
		if err := checkInputPath(name); err != nil {
			return nil, err
		}
	}
	return snapshot, nil
}

func unpack(text string) ([]byte, error) {
	zipped, err := gzip.NewReader(base64.NewDecoder(base64.StdEncoding, strings.NewReader(text)))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(zipped)
}
