package store

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"strconv"
	"strings"

	"github.com/walraslab/walraslab/internal/results/folder"
)

// Arrow v17 neither writes nor checks Parquet's page checksums, so a flipped
// bit would be read as another number. Each table therefore holds a CRC-32C of
// its whole file, in which the checksum itself counts as blank.
const blankChecksum = "00000000"

// ErrNewer marks a result in a later format than this release knows.
var ErrNewer = errors.New("a newer release of Walraslab is needed")

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// seal fills in the blank checksum of a file that Arrow has finished.
func seal(file *os.File) error {
	f, err := readFooter(file)
	if err != nil {
		return err
	}
	_, at := f.find(keyChecksum)
	sum, err := f.checksum(at)
	if err == nil {
		_, err = file.WriteAt([]byte(sum), at)
	}
	return err
}

// verify checks a file's format version and checksum. It does so before Arrow
// parses the footer, where a damaged count can ask for gigabytes.
func verify(file *os.File) error {
	f, err := readFooter(file)
	if err != nil {
		return damaged(file, err)
	}
	if err := f.checkVersion(); err != nil {
		return err
	}
	stored, at := f.find(keyChecksum)
	sum, err := f.checksum(at)
	if err == nil && sum != stored {
		return damaged(file, errors.New("its checksum does not match; another program may have rewritten it"))
	}
	return err
}

func (f *footer) checkVersion() error {
	format, _ := f.find(keyFormat)
	switch version, _ := strconv.ParseFloat(format, 64); {
	case version > FormatVersion:
		return fmt.Errorf("%s has format version %s, and this program reads up to %d: %w", f.file.Name(), format, FormatVersion, ErrNewer)
	case version != FormatVersion:
		return damaged(f.file, errors.New("it states no format version"))
	}
	return nil
}

// checkNewer returns an [ErrNewer] if any table in dir has a newer format. That
// explains whatever else seems wrong with a result.
func checkNewer(dir string) error {
	for _, name := range []string{runsTable, valuesTable, timingsTable} {
		file, _ := folder.Open(dir, name+".parquet") // a nil file has no footer
		f, err := readFooter(file)
		if err == nil {
			err = f.checkVersion()
		}
		if file.Close(); errors.Is(err, ErrNewer) {
			return err
		}
	}
	return nil
}

func damaged(file *os.File, cause error) error {
	return fmt.Errorf("%s is damaged, or is not a result of Walraslab: %w", file.Name(), cause)
}

// A footer is the unparsed end of a Parquet file, which holds the metadata.
type footer struct {
	file        *os.File
	data        []byte
	start, size int64 // of the footer, and of the file
}

func readFooter(file *os.File) (*footer, error) {
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	var tail [8]byte // the footer's length, and "PAR1"
	end := info.Size() - int64(len(tail))
	_, err = file.ReadAt(tail[:], max(end, 0))
	length := int64(binary.LittleEndian.Uint32(tail[:]))
	if err != nil || string(tail[4:]) != "PAR1" || length > end {
		return nil, errors.New("it does not end as a Parquet file does")
	}
	f := &footer{file, make([]byte, length), end - length, info.Size()}
	_, err = file.ReadAt(f.data, f.start)
	return f, err
}

// find returns a short value of the metadata and its place in the file, or
// nothing. In Thrift a key is followed by a tag, the value's length and the value.
func (f *footer) find(key string) (value string, at int64) {
	i := bytes.LastIndex(f.data, []byte(key+"\x18"))
	start := i + len(key) + 2
	if i < 0 || start > len(f.data) {
		return "", 0
	}
	end := min(start+int(f.data[start-1]), len(f.data))
	return string(f.data[start:end]), f.start + int64(start)
}

func (f *footer) checksum(blankAt int64) (string, error) {
	crc, rest := crc32.New(castagnoli), blankAt+int64(len(blankChecksum))
	_, err := io.Copy(crc, io.MultiReader(
		io.NewSectionReader(f.file, 0, blankAt),
		strings.NewReader(blankChecksum),
		io.NewSectionReader(f.file, rest, f.size-rest)))
	return fmt.Sprintf("%08x", crc.Sum32()), err
}
