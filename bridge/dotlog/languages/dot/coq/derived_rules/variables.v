(* Opening, by a test that computes. *)
Definition o_var k u a := match a with avar_b i => if Nat.eqb k i then avar_f u else a | _ => a end.
Fixpoint o_typ k u T := match T with
  | typ_rcd D => typ_rcd (o_dec k u D) | typ_and T U => typ_and (o_typ k u T) (o_typ k u U)
  | typ_sel x A => typ_sel (o_var k u x) A | typ_bnd T => typ_bnd (o_typ (S k) u T)
  | typ_all T U => typ_all (o_typ k u T) (o_typ (S k) u U) | _ => T end
with o_dec k u D := match D with
  | dec_typ A T U => dec_typ A (o_typ k u T) (o_typ k u U) | dec_trm a T => dec_trm a (o_typ k u T) end.
Fixpoint o_trm k u t := match t with
  | trm_var x => trm_var (o_var k u x) | trm_val v => trm_val (o_val k u v)
  | trm_sel x a => trm_sel (o_var k u x) a | trm_app f x => trm_app (o_var k u f) (o_var k u x)
  | trm_let t b => trm_let (o_trm k u t) (o_trm (S k) u b) end
with o_val k u v := match v with
  | val_new T ds => val_new (o_typ (S k) u T) (o_defs (S k) u ds)
  | val_lambda T t => val_lambda (o_typ k u T) (o_trm (S k) u t) end
with o_def k u d := match d with
  | def_typ A T => def_typ A (o_typ k u T) | def_trm a t => def_trm a (o_trm k u t) end
with o_defs k u ds := match ds with
  | defs_nil => defs_nil | defs_cons ds d => defs_cons (o_defs k u ds) (o_def k u d) end.

Lemma e_var k u a : open_rec_avar k u a = o_var k u a.
Proof. destruct a; simpl. apply decided. reflexivity. Qed.
Lemma e_typ T k u : open_rec_typ k u T = o_typ k u T
with e_dec D k u : open_rec_dec k u D = o_dec k u D.
Proof. - destruct T; simpl; f_equal; auto using e_var. - destruct D; simpl; f_equal; auto. Qed.
Lemma e_trm t k u : open_rec_trm k u t = o_trm k u t
with e_val v k u : open_rec_val k u v = o_val k u v
with e_def d k u : open_rec_def k u d = o_def k u d
with e_defs ds k u : open_rec_defs k u ds = o_defs k u ds.
Proof.
  - destruct t; simpl; f_equal; auto using e_var.
  - destruct v; simpl; f_equal; auto using e_typ.
  - destruct d; simpl; f_equal; auto using e_typ.
  - destruct ds; simpl; f_equal; auto.
Qed.
Ltac computing := intros; unfold open_typ, open_trm, open_defs; rewrite ?e_typ, ?e_trm, ?e_defs.

Definition Def B d D := forall G, holds B G -> ty_def G d D.
Definition Defs B ds T := List.NoDup (labels_of ds) -> forall G, holds B G -> ty_defs G ds T.
Lemma def_weaken n B d D : Def (List.skipn n B) d D -> Def B d D.
Proof. intros H G HG. apply H, holds_skip, HG. Qed.
Lemma defs_weaken n B ds T : Defs (List.skipn n B) ds T -> Defs B ds T.
Proof. intros H N G HG. apply (H N), holds_skip, HG. Qed.

Local Notation v x := (trm_var (avar_f x)).

Lemma r_var B n x T : List.nth_error B n = Some (x, T) -> Typ B (v x) T.
Proof. intros E G H. apply ty_var. exact (found n B x T G E H). Qed.
Lemma r_all_i B T t U : (forall z, Typ (cons (z, T) B) (o_trm 0 z t) (o_typ 0 z U)) ->
  Typ B (trm_val (val_lambda T t)) (typ_all T U).
Proof. intros H G HG. apply ty_all_intro with (L := dom G). computing. apply H. under_binder. Qed.
Lemma r_all_e B f x S T : Typ B (v f) (typ_all S T) -> Typ B (v x) S ->
  Typ B (trm_app (avar_f f) (avar_f x)) (o_typ 0 x T).
Proof. rewrite <- e_typ. by_rule ty_all_elim. Qed.
Lemma r_let B t u T U : Typ B t T -> (forall z, Typ (cons (z, T) B) (o_trm 0 z u) U) -> Typ B (trm_let t u) U.
Proof. intros Ht H G HG. apply ty_let with (L := dom G) (T := T). auto. computing. apply H. under_binder. Qed.
Lemma r_new B T ds : (forall z, List.NoDup (labels_of (o_defs 0 z ds))) ->
  (forall z, Defs (cons (z, o_typ 0 z T) B) (o_defs 0 z ds) (o_typ 0 z T)) -> Typ B (trm_val (val_new T ds)) (typ_bnd T).
Proof. intros N H G HG. apply ty_new_intro with (L := dom G). computing. apply H; under_binder. Qed.
Lemma r_fld_e B x a T : Typ B (v x) (typ_rcd (dec_trm a T)) -> Typ B (trm_sel (avar_f x) a) T.
Proof. by_rule ty_new_elim. Qed.
Lemma r_rec_i B x T : Typ B (v x) (o_typ 0 x T) -> Typ B (v x) (typ_bnd T).
Proof. rewrite <- e_typ. by_rule ty_rec_intro. Qed.
Lemma r_rec_e B x T : Typ B (v x) (typ_bnd T) -> Typ B (v x) (o_typ 0 x T).
Proof. rewrite <- e_typ. by_rule ty_rec_elim. Qed.
Lemma r_and_i B x T U : Typ B (v x) T -> Typ B (v x) U -> Typ B (v x) (typ_and T U).
Proof. by_rule ty_and_intro. Qed.
Lemma r_sel_lower B x A S T : Typ B (v x) (typ_rcd (dec_typ A S T)) -> Sub B S (typ_sel (avar_f x) A).
Proof. by_rule subtyp_sel2. Qed.
Lemma r_sel_upper B x A S T : Typ B (v x) (typ_rcd (dec_typ A S T)) -> Sub B (typ_sel (avar_f x) A) T.
Proof. by_rule subtyp_sel1. Qed.
Lemma r_all B S1 T1 S2 T2 : Sub B S2 S1 -> (forall z, Sub (cons (z, S2) B) (o_typ 0 z T1) (o_typ 0 z T2)) ->
  Sub B (typ_all S1 T1) (typ_all S2 T2).
Proof. intros HS H G HG. apply subtyp_all with (L := dom G). auto. computing. apply H. under_binder. Qed.
Lemma r_def_typ B A T : Def B (def_typ A T) (dec_typ A T T). Proof. by_rule ty_def_typ. Qed.
Lemma r_def_trm B a t T : Typ B t T -> Def B (def_trm a t) (dec_trm a T). Proof. by_rule ty_def_trm. Qed.
Lemma r_one B d D : Def B d D -> Defs B (defs_cons defs_nil d) (typ_rcd D). Proof. by_rule ty_defs_one. Qed.
Lemma r_more B ds T d D : Defs B ds T -> Def B d D -> Defs B (defs_cons ds d) (typ_and T (typ_rcd D)).
Proof. intros Hs H N G HG. inversion N; subst. apply ty_defs_cons; auto using hasnt. Qed.
