package campaign

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/walraslab/walraslab/harness"
)

const (
	journalFile = ".journal"
	// A killed process loses nothing that it wrote. A power cut loses what
	// was written since the last sync.
	syncInterval = 2 * time.Second
	frameSize    = 8 // a record's length and CRC-32
)

// A journal is a file of finished runs that only grows. Its first record is a
// stamp, and only a campaign with the same stamp reads on, so the encoding may
// change with any build. It is safe for concurrent use.
type journal struct {
	file *os.File

	mu     sync.Mutex
	index  map[string]span // by run id
	size   int64
	synced time.Time
}

type span struct{ offset, length int64 }

// createJournal opens a journal for writing. With resume it keeps the runs
// that may be reused, up to the first record that is torn.
func createJournal(path, stamp string, resume bool) (*journal, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, err
	}
	j := &journal{file: file, index: map[string]span{}, synced: time.Now()}
	if resume {
		j.size, err = scanJournal(file, stamp, func(row *harness.Row, at span) error {
			if reusable(row) {
				j.index[strings.Clone(row.RunID)] = at
			}
			return nil
		})
	}
	if err == nil {
		err = file.Truncate(j.size)
	}
	if err == nil && j.size == 0 {
		_, err = j.append(append(make([]byte, frameSize), stamp...))
	}
	if err != nil {
		file.Close()
		return nil, err
	}
	return j, nil
}

// readJournal visits the runs of a journal that may be absent, or in use.
func readJournal(path, stamp string, visit func(*harness.Row) error) error {
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	defer file.Close()
	_, err = scanJournal(file, stamp, func(row *harness.Row, _ span) error { return visit(row) })
	return err
}

// scanJournal visits the sound records and returns where they end.
func scanJournal(file *os.File, stamp string, visit func(*harness.Row, span) error) (end int64, err error) {
	info, err := file.Stat()
	if err != nil {
		return 0, err
	}
	in := bufio.NewReaderSize(file, 1<<16)
	for {
		payload, err := readRecord(in, info.Size()-end)
		if errors.Is(err, errTorn) || err == nil && end == 0 && string(payload) != stamp {
			return end, nil
		}
		at := span{end, int64(frameSize + len(payload))}
		if err == nil && end > 0 {
			err = visit(decodeRow(payload), at)
		}
		if err != nil {
			return end, err
		}
		end += at.length
	}
}

var errTorn = errors.New("a record is incomplete")

// readRecord reads a record that must lie within limit bytes.
func readRecord(in io.Reader, limit int64) ([]byte, error) {
	var frame [frameSize]byte
	var payload []byte
	_, err := io.ReadFull(in, frame[:])
	if err == nil {
		// Zeros, which a power cut can leave, would pass as an empty record.
		length := int64(binary.LittleEndian.Uint32(frame[:]))
		if length == 0 || length > limit-frameSize {
			return nil, errTorn
		}
		payload = make([]byte, length)
		_, err = io.ReadFull(in, payload)
	}
	if err == io.EOF || err == io.ErrUnexpectedEOF ||
		err == nil && crc32.ChecksumIEEE(payload) != binary.LittleEndian.Uint32(frame[4:]) {
		return nil, errTorn
	}
	return payload, err
}

var buffers = sync.Pool{New: func() any { return new([]byte) }}

// add keeps a run, unless the journal has it.
func (j *journal) add(row *harness.Row) error {
	if _, ok := j.lookup(row.RunID); ok {
		return nil
	}
	buffer := buffers.Get().(*[]byte)
	defer buffers.Put(buffer)
	*buffer = appendRow(append((*buffer)[:0], make([]byte, frameSize)...), row)
	at, err := j.append(*buffer)
	if err != nil {
		return err
	}
	j.mu.Lock()
	j.index[strings.Clone(row.RunID)] = at
	due := time.Since(j.synced) > syncInterval
	if due {
		j.synced = time.Now()
	}
	j.mu.Unlock()
	if due {
		return j.file.Sync()
	}
	return nil
}

// append writes a record whose first frameSize bytes are left for the frame.
func (j *journal) append(record []byte) (span, error) {
	binary.LittleEndian.PutUint32(record, uint32(len(record)-frameSize))
	binary.LittleEndian.PutUint32(record[4:], crc32.ChecksumIEEE(record[frameSize:]))
	j.mu.Lock()
	defer j.mu.Unlock()
	at := span{j.size, int64(len(record))}
	_, err := j.file.WriteAt(record, at.offset)
	if err == nil {
		j.size += at.length
	}
	return at, err
}

func (j *journal) lookup(id string) (span, bool) {
	j.mu.Lock()
	defer j.mu.Unlock()
	at, ok := j.index[id]
	return at, ok
}

// find returns a run's row, or nil if the journal has none.
func (j *journal) find(id string) (*harness.Row, error) {
	at, ok := j.lookup(id)
	if !ok {
		return nil, nil
	}
	payload, err := readRecord(io.NewSectionReader(j.file, at.offset, at.length), at.length)
	if err != nil {
		return nil, fmt.Errorf("reading %s: %w", j.file.Name(), err)
	}
	return decodeRow(payload), nil
}

// close saves what it can. After remove it does nothing.
func (j *journal) close() {
	j.file.Sync()
	j.file.Close()
}

func (j *journal) remove() error {
	j.file.Close()
	return os.Remove(j.file.Name())
}
