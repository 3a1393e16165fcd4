package store

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
)

// Arrow v17 neither writes nor checks Parquet's page checksums, so a flipped
// bit would be read as another number. Each table therefore holds a CRC-32C of
// its whole file. It is the last entry of the metadata, and counts as blank.
const blankChecksum = "00000000"

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// checksum returns a file's checksum, and where in the file it belongs.
func checksum(file *os.File) (sum string, at int64, err error) {
	info, err := file.Stat()
	if err != nil {
		return "", 0, err
	}
	if at, err = checksumOffset(file, info.Size()); err != nil {
		return "", 0, err
	}
	crc, rest := crc32.New(castagnoli), at+int64(len(blankChecksum))
	_, err = io.Copy(crc, io.MultiReader(
		io.NewSectionReader(file, 0, at),
		bytes.NewBufferString(blankChecksum),
		io.NewSectionReader(file, rest, info.Size()-rest)))
	return fmt.Sprintf("%08x", crc.Sum32()), at, err
}

func checksumOffset(file io.ReaderAt, size int64) (int64, error) {
	// A Parquet file ends with its footer, the footer's length and "PAR1".
	var tail [8]byte
	if _, err := file.ReadAt(tail[:], size-8); err != nil {
		return 0, err
	}
	footer := make([]byte, min(int64(binary.LittleEndian.Uint32(tail[:])), size-8))
	start := size - 8 - int64(len(footer))
	if _, err := file.ReadAt(footer, start); err != nil {
		return 0, err
	}
	i := bytes.LastIndex(footer, []byte(keyChecksum))
	if i < 0 {
		return 0, errors.New("it has no checksum")
	}
	const beforeValue = 2 // Thrift's field header and length
	return start + int64(i+len(keyChecksum)+beforeValue), nil
}
