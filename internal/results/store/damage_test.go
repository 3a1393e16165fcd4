package store

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/parquet/pqarrow"
)

var errFull = errors.New("no space left")

type smallDisk struct{ room int }

func (d *smallDisk) Write(p []byte) (int, error) {
	if d.room -= len(p); d.room < 0 {
		return 0, errFull
	}
	return len(p), nil
}

func TestEveryWriteErrorIsReported(t *testing.T) {
	rows := manyRows()[:600]
	info, err := os.Stat(filepath.Join(write(t, t.TempDir(), rows), "values.parquet"))
	must(t, err)
	size := int(info.Size())
	// In the first page, between row groups, in the footer, and at the last bytes.
	for _, room := range []int{0, size / 2, size - 300, size - 10} {
		w, err := Create(t.TempDir(), sampleHeader())
		must(t, err)
		w.values.sink.out.Reset(&smallDisk{room})
		for _, row := range rows {
			w.Write(&row)
		}
		if err := w.Close(); !errors.Is(err, errFull) {
			t.Errorf("with room for %d bytes of %d, Close returned %v", room, size, err)
		}
	}
}

func TestDamageIsRefused(t *testing.T) {
	dir := write(t, t.TempDir(), sampleRows())
	path := filepath.Join(dir, "values.parquet")
	sound, err := os.ReadFile(path)
	must(t, err)
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	must(t, err)
	defer file.Close()
	refuse := func(what string) {
		if table, err := openTable(dir, valuesTable); err == nil {
			table.file.Close()
			t.Errorf("%s: the file opened", what)
		} else if !strings.Contains(err.Error(), path) {
			t.Errorf("%s: %q does not name the file", what, err)
		}
	}
	put := func(i int, b byte) {
		_, err := file.WriteAt([]byte{b}, int64(i))
		must(t, err)
	}
	for i, b := range sound {
		put(i, b^1<<(i%8))
		refuse(fmt.Sprint("bit flipped in byte ", i))
		put(i, b)
	}
	for size := len(sound) - 1; size >= 0; size -= 50 {
		must(t, file.Truncate(int64(size)))
		refuse(fmt.Sprint("cut at byte ", size))
	}
}

func FuzzOpen(f *testing.F) {
	sound, err := os.ReadFile(filepath.Join("testdata", "format-1", "runs.parquet"))
	must(f, err)
	f.Add(sound)
	f.Add([]byte("PAR1\xff\xff\xff\xffPAR1"))
	f.Fuzz(func(t *testing.T, data []byte) {
		dir := t.TempDir()
		must(t, os.WriteFile(filepath.Join(dir, "runs.parquet"), data, 0o666))
		table, err := openTable(dir, runsTable)
		if err == nil {
			table.file.Close()
		}
		if (err == nil) != bytes.Equal(data, sound) {
			t.Errorf("opening gave %v", err)
		}
	})
}

func TestUnfitResultsAreRefused(t *testing.T) {
	other := write(t, t.TempDir(), sampleRows())
	for want, spoil := range map[string]func(dir string) error{
		"holds no result":           func(dir string) error { return os.Remove(filepath.Join(dir, "runs.parquet")) },
		"values.parquet is missing": func(dir string) error { return os.Remove(filepath.Join(dir, "values.parquet")) },
		"from different results": func(dir string) error {
			return os.Rename(filepath.Join(other, "values.parquet"), filepath.Join(dir, "values.parquet"))
		},
		"format version 2, and this program reads up to 1": func(dir string) error {
			path := filepath.Join(dir, "runs.parquet")
			data, _ := os.ReadFile(path)
			return os.WriteFile(path, bytes.Replace(data, []byte(keyFormat+"\x18\x011"), []byte(keyFormat+"\x18\x012"), 1), 0o666)
		},
		"not the path of a definition": func(dir string) error {
			w, err := Create(dir, &Header{Snapshot: map[string][]byte{"../outside.toml": nil}})
			must(t, err)
			return w.Close()
		},
	} {
		dir := write(t, t.TempDir(), sampleRows())
		must(t, spoil(dir))
		if _, err := ReadHeader(dir); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// A later release may change the columns, the checksum and the set of tables.
func TestANewerFormatIsNotCalledDamage(t *testing.T) {
	for _, version := range []string{"2", "2.1", "1000", "99999999999999999999"} {
		for _, spoilt := range [][]string{{runsTable}, {valuesTable}, {timingsTable}, {runsTable, valuesTable}} {
			dir := write(t, t.TempDir(), sampleRows())
			for i, table := range spoilt {
				var meta arrow.Metadata // only the last of them states its version
				if i == len(spoilt)-1 {
					meta = arrow.NewMetadata([]string{keyFormat}, []string{version})
				}
				var file bytes.Buffer
				w, err := pqarrow.NewFileWriter(arrow.NewSchema([]arrow.Field{{Name: "x", Type: arrow.PrimitiveTypes.Int8}}, &meta), &file, nil, pqarrow.DefaultWriterProps())
				must(t, err)
				must(t, errors.Join(w.Close(), os.WriteFile(filepath.Join(dir, table+".parquet"), file.Bytes(), 0o666)))
			}
			if _, err := Open(dir); !errors.Is(err, ErrNewer) || !strings.Contains(err.Error(), "version "+version+",") {
				t.Errorf("version %s in %v: %v", version, spoilt, err)
			}
		}
	}
}
