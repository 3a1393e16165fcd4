package vec

// A Level is a set of vector instructions. Each includes those below it.
type Level int

const (
	Portable Level = iota // plain Go
	AVX2                  // AVX2 and FMA
	AVX512                // AVX-512 F, DQ and VL
)

// CPU is the level that kernels use, here and in other packages: at first the
// highest that the processor and the build allow. Only tests change it.
var CPU = detect()

// Levels lists the levels that this machine and build can run, lowest first.
func Levels() []Level {
	return []Level{Portable, AVX2, AVX512}[:detect()+1]
}

func (l Level) String() string {
	return [...]string{"portable", "avx2", "avx512"}[l]
}
