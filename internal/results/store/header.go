// Package store writes and reads an experiment's result: three Parquet tables
// that carry the format version and the provenance. It exports them as Arrow
// IPC and CSV, and is the only package that imports Arrow.
//
// Tables are streamed in both directions, so memory does not grow with the
// number of runs. Every later release must read what this one writes.
package store

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/apache/arrow/go/v17/arrow"

	"github.com/walraslab/walraslab/harness"
)

// FormatVersion rises when older releases would misread the files. New columns
// and new kinds of value do not raise it.
const FormatVersion = 1

// A Header says what a result is of, and what made it.
type Header struct {
	Experiment, Description string
	Repeats                 int
	// Columns are the settings that the runs may have.
	Columns []harness.Column
	// Snapshot is the input files as they were run, by their slash-separated
	// paths in the result's folder: the definition and its economies, which end
	// in .toml, and files of any other kind under [InputsDir].
	Snapshot map[string][]byte
	// Shard is the part of the experiment that the result holds, as "I/N", or
	// empty for the whole.
	Shard string
	Provenance
}

// Provenance names the program and the machine that made a result.
type Provenance struct {
	Version, Commit string
	Build           string // the SHA-256 of the executable
	GoVersion       string
	OS, Arch        string
	CPU             string // several are joined by "; "
	Time            time.Time
}

// The keys of the metadata that are not simply a Header's text.
const (
	keyPrefix   = "walraslab."
	keyFormat   = keyPrefix + "format_version"
	keyResult   = keyPrefix + "result_id" // the same in tables written together
	keyChecksum = keyPrefix + "checksum"
	keyRepeats  = keyPrefix + "repeats"
	keyTime     = keyPrefix + "time"
	keySettings = keyPrefix + "setting_columns"
	keySwept    = keyPrefix + "swept_columns"
	keyFile     = keyPrefix + "file."   // and a path of the snapshot
	keyPacked   = keyPrefix + "packed." // likewise; see isPacked
)

func (h *Header) texts() map[string]*string {
	return map[string]*string{
		"experiment": &h.Experiment, "description": &h.Description, "shard": &h.Shard,
		"version": &h.Version, "commit": &h.Commit, "build": &h.Build,
		"go_version": &h.GoVersion, "os": &h.OS, "arch": &h.Arch, "cpu": &h.CPU,
	}
}

func (h *Header) metadata(resultID string) map[string]string {
	settings, swept := []string{}, []string{}
	for _, c := range h.Columns {
		settings = append(settings, c.Name)
		if c.Swept {
			swept = append(swept, c.Name)
		}
	}
	pairs := map[string]string{
		keyFormat:   strconv.Itoa(FormatVersion),
		keyResult:   resultID,
		keyRepeats:  strconv.Itoa(h.Repeats),
		keyTime:     h.Time.UTC().Format(time.RFC3339Nano),
		keySettings: jsonList(settings),
		keySwept:    jsonList(swept),
	}
	for key, text := range h.texts() {
		pairs[keyPrefix+key] = strings.ToValidUTF8(*text, "\uFFFD")
	}
	for path, data := range h.Snapshot {
		if !isPacked(path, data) {
			pairs[keyFile+path] = string(data)
		}
	}
	return pairs
}

func jsonList(names []string) string {
	data, _ := json.Marshal(names) // strings always marshal
	return string(data)
}

// readHeader is the inverse of metadata. It takes the columns' types from the
// schema of the runs.
func readHeader(runs *arrow.Schema) (Header, error) {
	meta := runs.Metadata()
	pairs := meta.ToMap()
	var h Header
	for key, text := range h.texts() {
		*text = pairs[keyPrefix+key]
	}
	var errs [4]error
	var settings, swept []string
	h.Repeats, errs[0] = strconv.Atoi(pairs[keyRepeats])
	h.Time, errs[1] = time.Parse(time.RFC3339, pairs[keyTime])
	errs[2] = json.Unmarshal([]byte(pairs[keySettings]), &settings)
	errs[3] = json.Unmarshal([]byte(pairs[keySwept]), &swept)
	if err := errors.Join(errs[:]...); err != nil {
		return h, err
	}
	for _, name := range settings {
		column := harness.Column{Name: name, Swept: slices.Contains(swept, name)}
		for t, arrowType := range arrowTypes {
			if _, err := columnIndex(runs, arrow.Field{Name: name, Type: arrowType}); err == nil {
				column.Type = t
			}
		}
		if column.Type == 0 {
			return h, fmt.Errorf("it has no column %q", name)
		}
		h.Columns = append(h.Columns, column)
	}
	var err error
	h.Snapshot, err = readSnapshot(pairs)
	return h, err
}
