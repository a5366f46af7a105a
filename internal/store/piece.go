package store

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"errors"
	"math"
	"path/filepath"

	"example.com/simstudy/internal/atomicfile"
)

const (
	piecesName  = "pieces"
	pieceSuffix = ".piece"
	// A row is its dataset and status, and then two numbers, or three for a score.
	rowSize, scoreRowSize = 24, 32

	// MaxFits bounds the rows of a run, which are all held in memory.
	MaxFits = 100_000_000
)

// pieceHeader is the first line of a piece. It describes the rows fully, so
// that a piece means the same without the manifest.
type pieceHeader struct {
	Format    int           `json:"format"`
	Seed      uint64        `json:"seed"`
	Statuses  []Status      `json:"statuses"`
	Series    []pieceSeries `json:"series"`
	Externals []External    `json:"externals,omitempty"`
}

type pieceSeries struct {
	Cell      Cell   `json:"cell"`
	Estimator string `json:"estimator"`
	Bandwidth string `json:"bandwidth"`
	Rows      int    `json:"rows"`
	// Score is empty where the rows are the fits' own.
	Score string  `json:"score,omitempty"`
	Truth float64 `json:"truth,omitempty"`
	// Time is that of the fits whose rows these are.
	Time Timing `json:"time,omitzero"`
}

func (s pieceSeries) rowSize() int {
	if s.Score != "" {
		return scoreRowSize
	}
	return rowSize
}

// Piece is a batch of finished rows, ready to be written.
type Piece struct {
	dir    string
	header pieceHeader
	rows   []byte
}

// Cut returns the rows added since the last cut. Writing them needs no access
// to r, so it can go on beside the work.
func (r *Results) Cut() Piece {
	p := Piece{dir: r.dir, header: pieceHeader{Format: Format, Seed: r.Seed, Externals: r.externals}}
	local := map[uint32]uint32{}
	take := func(part pieceSeries, l *ledger, numbers func(dataset int)) {
		if len(l.unsaved) == 0 {
			return
		}
		part.Rows = len(l.unsaved)
		p.header.Series = append(p.header.Series, part)
		for _, dataset := range l.unsaved {
			code := l.code[dataset-1]
			status, seen := local[code]
			if !seen {
				status = uint32(len(local))
				local[code] = status
				p.header.Statuses = append(p.header.Statuses, r.statuses[code])
			}
			p.rows = binary.LittleEndian.AppendUint32(p.rows, dataset)
			p.rows = binary.LittleEndian.AppendUint32(p.rows, status)
			numbers(int(dataset))
		}
		l.unsaved = l.unsaved[:0]
	}
	for _, s := range r.series {
		part := pieceSeries{Cell: *s.Def, Estimator: s.Estimator, Bandwidth: s.Bandwidth, Time: s.unsavedTime}
		take(part, &s.ledger, func(dataset int) { p.append(s.h[dataset-1], s.ise[dataset-1]) })
		part.Time, s.unsavedTime = Timing{}, Timing{}
		for _, c := range s.ScoreSeries {
			part.Score, part.Truth = c.Name, c.Truth
			take(part, &c.ledger, func(dataset int) {
				row := c.Row(dataset)
				p.append(row.Estimate, row.Low, row.High)
			})
		}
	}
	return p
}

func (p *Piece) append(numbers ...float64) {
	for _, v := range numbers {
		p.rows = binary.LittleEndian.AppendUint64(p.rows, math.Float64bits(v))
	}
}

// Write stores the piece under its checksum, unless it is empty.
func (p Piece) Write() error {
	if len(p.rows) == 0 {
		return nil
	}
	header, err := json.Marshal(p.header)
	if err != nil {
		return err
	}
	content := append(append(header, '\n'), p.rows...)
	sum := sha256.Sum256(content)
	return atomicfile.Durable(filepath.Join(p.dir, piecesName, nameOf(sum)+pieceSuffix), append(content, sum[:]...))
}

func nameOf(sum [sha256.Size]byte) string { return hex.EncodeToString(sum[:12]) }

var errChecksum = errors.New("its checksum does not match")

func (r *Results) loadPiece(path string, content []byte) error {
	p, err := decodePiece(path, content)
	if err != nil {
		return err
	}
	var cells []Cell
	for _, s := range p.header.Series {
		cells = append(cells, s.Cell)
	}
	if err := r.admit(path, p.header.Seed, cells, p.header.Externals); err != nil {
		return err
	}
	p.merge(r)
	return nil
}

// decodePiece checks a piece from end to end, so that none is half used.
func decodePiece(path string, content []byte) (Piece, error) {
	end := len(content) - sha256.Size
	if end < 0 || sha256.Sum256(content[:end]) != [sha256.Size]byte(content[end:]) {
		return Piece{}, errChecksum
	}
	header, rows, _ := bytes.Cut(content[:end], []byte{'\n'})
	p := Piece{rows: rows}
	err := json.Unmarshal(header, &p.header)
	if p.header.Format > Format {
		return Piece{}, newerError{path, p.header.Format}
	}
	if err != nil || !p.consistent() {
		return Piece{}, errors.New("its header does not describe its rows")
	}
	return p, nil
}

// pieceRow is the bytes of a row, and of any that follow.
type pieceRow []byte

func (r pieceRow) dataset() int { return int(binary.LittleEndian.Uint32(r)) }

func (r pieceRow) status() int { return int(binary.LittleEndian.Uint32(r[4:])) }

func (r pieceRow) number(i int) float64 {
	return math.Float64frombits(binary.LittleEndian.Uint64(r[8+8*i:]))
}

func (p Piece) consistent() bool {
	row := pieceRow(p.rows)
	for _, part := range p.header.Series {
		if part.Rows < 0 || part.Rows > len(row)/part.rowSize() {
			return false
		}
		for range part.Rows {
			if row.dataset() < 1 || row.dataset() > MaxFits || row.status() >= len(p.header.Statuses) {
				return false
			}
			row = row[part.rowSize():]
		}
	}
	return len(row) == 0
}

// merge adds the piece's rows to r.
func (p Piece) merge(r *Results) {
	row := pieceRow(p.rows)
	for _, part := range p.header.Series {
		s := r.Series(part.Cell, part.Estimator, part.Bandwidth)
		s.storedTime.add(part.Time)
		for range part.Rows {
			status := p.header.Statuses[row.status()]
			if part.Score == "" {
				s.set(row.dataset(), Row{row.number(0), row.number(1), status})
			} else {
				KeepScore(s, part.Score, part.Truth).set(row.dataset(), ScoreRow{row.number(0), row.number(1), row.number(2), status})
			}
			row = row[part.rowSize():]
		}
	}
}
