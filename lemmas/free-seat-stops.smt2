; No proposer moves to or past a receiver who has a free seat.
;
; Let m be a matching of the cell (t, s), and k a stable one that gives no proposer a better partner. Let r
; have a free seat in m, and as many partners in k as in m. A proposer of the cell who is acceptable with r,
; and not with r in m, has somebody better than r in k.

; ---- Words. This part is the same in every lemma; docs/lemmas.md explains it. ----
(set-logic UFLIA)
(declare-sort Proposer 0) ; the side on which everybody has one seat
(declare-sort Receiver 0) ; the side on which a person may have several
(declare-sort Matching 0)
(declare-fun acceptable (Proposer Receiver) Bool)
(declare-fun p-merit (Proposer) Int) ; a lower number is better, here and in lists
(declare-fun r-merit (Receiver) Int)
(declare-fun p-list (Proposer Receiver) Int)
(declare-fun r-list (Receiver Proposer) Int)
(declare-fun together (Matching Proposer Receiver) Bool)
(declare-fun full (Matching Receiver) Bool) ; has no free seat

(define-fun p-prefers ((p Proposer) (x Receiver) (y Receiver)) Bool (< (p-list p x) (p-list p y)))
(define-fun r-prefers ((r Receiver) (x Proposer) (y Proposer)) Bool (< (r-list r x) (r-list r y)))
(define-fun strict-p-lists () Bool
  (forall ((p Proposer) (x Receiver) (y Receiver)) (=> (= (p-list p x) (p-list p y)) (= x y))))
(define-fun strict-r-lists () Bool
  (forall ((r Receiver) (x Proposer) (y Proposer)) (=> (= (r-list r x) (r-list r y)) (= x y))))

; The cell (t, s) holds the best t proposers and the best s receivers.
(define-fun in-cell ((p Proposer) (r Receiver) (t Int) (s Int)) Bool
  (and (<= (p-merit p) t) (<= (r-merit r) s)))
(define-fun lies-in ((m Matching) (t Int) (s Int)) Bool
  (forall ((p Proposer) (r Receiver)) (=> (together m p r) (and (acceptable p r) (in-cell p r t s)))))
(define-fun one-partner-each ((m Matching)) Bool
  (forall ((p Proposer) (x Receiver) (y Receiver)) (=> (and (together m p x) (together m p y)) (= x y))))
(define-fun single ((m Matching) (p Proposer)) Bool (forall ((r Receiver)) (not (together m p r))))

; Somebody wants another if they have a free seat, or prefer the other to a partner.
(define-fun p-wants ((m Matching) (p Proposer) (r Receiver)) Bool
  (forall ((x Receiver)) (=> (together m p x) (p-prefers p r x))))
(define-fun r-wants ((m Matching) (r Receiver) (p Proposer)) Bool
  (or (not (full m r)) (exists ((x Proposer)) (and (together m x r) (r-prefers r p x)))))
(define-fun wish ((m Matching) (p Proposer) (r Receiver)) Bool
  (and (acceptable p r) (p-wants m p r) (r-wants m r p)))
(define-fun stable-in ((m Matching) (t Int) (s Int)) Bool
  (forall ((p Proposer) (r Receiver)) (=> (in-cell p r t s) (not (wish m p r)))))

; No proposer who has a partner in a has a better one in b.
(define-fun no-better ((b Matching) (a Matching)) Bool
  (forall ((p Proposer) (x Receiver) (y Receiver))
    (=> (and (together a p x) (together b p y)) (not (p-prefers p y x)))))

; All that is assumed of capacities: partners who fill r in a fill r in b too, and leave no seat for another.
(define-fun keeps ((r Receiver) (a Matching) (b Matching)) Bool
  (forall ((p Proposer)) (=> (together a p r) (together b p r))))
(define-fun same-capacity ((r Receiver) (a Matching) (b Matching)) Bool
  (=> (and (full a r) (keeps r a b)) (and (full b r) (keeps r b a))))

; ---- The lemma. Its premises and the denial of its conclusion cannot all hold. ----
(declare-const m Matching)
(declare-const k Matching)
(declare-const t Int)
(declare-const s Int)
(declare-const p Proposer)
(declare-const r Receiver)

(assert (! strict-p-lists :named proposers-have-no-ties))
(assert (! (lies-in m t s) :named m-lies-in-the-cell))
(assert (! (stable-in k t s) :named k-is-stable))
(assert (! (no-better k m) :named k-is-no-better))
(assert (! (not (full m r)) :named r-has-a-free-seat))
(assert (! (and (= (full m r) (full k r)) (=> (keeps r m k) (keeps r k m))) :named as-many-partners))
(assert (! (and (acceptable p r) (in-cell p r t s)) :named p-is-in-reach))
(assert (! (not (together m p r)) :named p-is-new))

(assert (! (not (exists ((x Receiver)) (and (together k p x) (p-prefers p x r)))) :named conclusion-denied))
(check-sat)
