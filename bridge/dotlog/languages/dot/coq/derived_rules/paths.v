(* Opening, by a test that computes. A variable is opened as a path. *)
Definition o_path k u p := match p, u with
  | p_sel (avar_b i) bs, p_sel y cs => if Nat.eqb k i then p_sel y (List.app bs cs) else p | _, _ => p end.
Fixpoint o_typ k u T := match T with
  | typ_rcd D => typ_rcd (o_dec k u D) | typ_and T U => typ_and (o_typ k u T) (o_typ k u U)
  | typ_path p A => typ_path (o_path k u p) A | typ_bnd T => typ_bnd (o_typ (S k) u T)
  | typ_all T U => typ_all (o_typ k u T) (o_typ (S k) u U) | typ_sngl p => typ_sngl (o_path k u p)
  | _ => T end
with o_dec k u D := match D with
  | dec_typ A T U => dec_typ A (o_typ k u T) (o_typ k u U) | dec_trm a T => dec_trm a (o_typ k u T) end.
Fixpoint o_trm k u t := match t with
  | trm_val v => trm_val (o_val k u v) | trm_path p => trm_path (o_path k u p)
  | trm_app p q => trm_app (o_path k u p) (o_path k u q)
  | trm_case p q A t f => trm_case (o_path k u p) (o_path k u q) A (o_trm (S k) u t) (o_trm k u f) (*cdot*)
  | trm_let t b => trm_let (o_trm k u t) (o_trm (S k) u b) end
with o_val k u v := match v with
  | val_new T ds => val_new (o_typ (S k) u T) (o_defs (S k) u ds) (*pdot*)
  | val_new p A T ds => val_new (o_path (S k) u p) A (o_typ (S k) u T) (o_defs (S k) u ds) (*cdot*)
  | val_lambda T t => val_lambda (o_typ k u T) (o_trm (S k) u t) end
with o_def k u d := match d with
  | def_typ A T => def_typ A (o_typ k u T) | def_trm a r => def_trm a (o_rhs k u r) end
with o_defs k u ds := match ds with
  | defs_nil => defs_nil | defs_cons ds d => defs_cons (o_defs k u ds) (o_def k u d) end
with o_rhs k u r := match r with defp p => defp (o_path k u p) | defv v => defv (o_val k u v) end.

Lemma e_path k z p : open_rec_path k z p = o_path k (pvar z) p.
Proof.
  destruct p as [[i|x] bs]; simpl; [|reflexivity]. rewrite decided, List.app_nil_r.
  destruct (Nat.eqb k i); reflexivity.
Qed.
Lemma p_path k u p : open_rec_path_p k u p = o_path k u p.
Proof. destruct p as [[i|x] bs], u; simpl. apply decided. reflexivity. Qed.
Lemma e_typ T k z : open_rec_typ k z T = o_typ k (pvar z) T
with e_dec D k z : open_rec_dec k z D = o_dec k (pvar z) D.
Proof. - destruct T; simpl; f_equal; auto using e_path. - destruct D; simpl; f_equal; auto. Qed.
Lemma p_typ T k u : open_rec_typ_p k u T = o_typ k u T
with p_dec D k u : open_rec_dec_p k u D = o_dec k u D.
Proof. - destruct T; simpl; f_equal; auto using p_path. - destruct D; simpl; f_equal; auto. Qed.
Lemma e_trm t k z : open_rec_trm k z t = o_trm k (pvar z) t
with e_val v k z : open_rec_val k z v = o_val k (pvar z) v
with e_def d k z : open_rec_def k z d = o_def k (pvar z) d
with e_defs ds k z : open_rec_defs k z ds = o_defs k (pvar z) ds
with e_rhs r k z : open_rec_defrhs k z r = o_rhs k (pvar z) r.
Proof.
  - destruct t; simpl; f_equal; auto using e_path.
  - destruct v; simpl; f_equal; auto using e_typ, e_path.
  - destruct d; simpl; f_equal; auto using e_typ.
  - destruct ds; simpl; f_equal; auto.
  - destruct r; simpl; f_equal; auto using e_path.
Qed.
Lemma p_trm t k u : open_rec_trm_p k u t = o_trm k u t
with p_val v k u : open_rec_val_p k u v = o_val k u v
with p_def d k u : open_rec_def_p k u d = o_def k u d
with p_defs ds k u : open_rec_defs_p k u ds = o_defs k u ds
with p_rhs r k u : open_rec_defrhs_p k u r = o_rhs k u r.
Proof.
  - destruct t; simpl; f_equal; auto using p_path.
  - destruct v; simpl; f_equal; auto using p_typ, p_path.
  - destruct d; simpl; f_equal; auto using p_typ.
  - destruct ds; simpl; f_equal; auto.
  - destruct r; simpl; f_equal; auto using p_path.
Qed.
Ltac computing := intros; unfold open_typ, open_trm, open_defs, open_typ_p, open_defs_p;
  rewrite ?e_typ, ?e_trm, ?e_defs, ?p_typ, ?p_defs.

Definition Def B x bs d D := forall G, holds B G -> ty_def x bs G d D.
Definition Defs B x bs ds T := List.NoDup (labels_of ds) -> forall G, holds B G -> ty_defs x bs G ds T.
Lemma def_weaken n B x bs d D : Def (List.skipn n B) x bs d D -> Def B x bs d D.
Proof. intros H G HG. apply H, holds_skip, HG. Qed.
Lemma defs_weaken n B x bs ds T : Defs (List.skipn n B) x bs ds T -> Defs B x bs ds T.
Proof. intros H N G HG. apply (H N), holds_skip, HG. Qed.

Local Notation v := trm_path.
Local Notation at_ z := (o_typ 0 (pvar z)).

Lemma r_var B n x T : List.nth_error B n = Some (x, T) -> Typ B (tvar x) T.
Proof. intros E G H. apply ty_var. exact (found n B x T G E H). Qed.
Lemma r_all_i B T t U : (forall z, Typ (cons (z, T) B) (o_trm 0 (pvar z) t) (at_ z U)) ->
  Typ B (trm_val (val_lambda T t)) (typ_all T U).
Proof. intros H G HG. apply ty_all_intro with (L := dom G). computing. apply H. under_binder. Qed.
Lemma r_all_e B p q S T : Typ B (v p) (typ_all S T) -> Typ B (v q) S -> Typ B (trm_app p q) (o_typ 0 q T).
Proof. rewrite <- p_typ. by_rule ty_all_elim. Qed.
Lemma r_let B t u T U : Typ B t T -> (forall z, Typ (cons (z, T) B) (o_trm 0 (pvar z) u) U) -> Typ B (trm_let t u) U.
Proof. intros Ht H G HG. apply ty_let with (L := dom G) (T := T). auto. computing. apply H. under_binder. Qed.
Lemma r_fld_e B p a T : Typ B (v p) (typ_rcd (dec_trm a T)) -> Typ B (v (sel_field p a)) T.
Proof. by_rule ty_new_elim. Qed.
Lemma r_fld_i B p a T : Typ B (v (sel_field p a)) T -> Typ B (v p) (typ_rcd (dec_trm a T)).
Proof. by_rule ty_rcd_intro. Qed.
Lemma r_rec_i B p T : Typ B (v p) (o_typ 0 p T) -> Typ B (v p) (typ_bnd T).
Proof. rewrite <- p_typ. by_rule ty_rec_intro. Qed.
Lemma r_rec_e B p T : Typ B (v p) (typ_bnd T) -> Typ B (v p) (o_typ 0 p T).
Proof. rewrite <- p_typ. by_rule ty_rec_elim. Qed.
Lemma r_and_i B p T U : Typ B (v p) T -> Typ B (v p) U -> Typ B (v p) (typ_and T U).
Proof. by_rule ty_and_intro. Qed.
Lemma r_sngl_trans B p q T : Typ B (v p) (typ_sngl q) -> Typ B (v q) T -> Typ B (v p) T.
Proof. by_rule ty_sngl. Qed.
Lemma r_sngl_e B p q a T : Typ B (v p) (typ_sngl q) -> Typ B (v (sel_field q a)) T ->
  Typ B (v (sel_field p a)) (typ_sngl (sel_field q a)).
Proof. by_rule ty_path_elim. Qed.
Lemma r_sel_lower B p A S T : Typ B (v p) (typ_rcd (dec_typ A S T)) -> Sub B S (typ_path p A).
Proof. by_rule subtyp_sel2. Qed.
Lemma r_sel_upper B p A S T : Typ B (v p) (typ_rcd (dec_typ A S T)) -> Sub B (typ_path p A) T.
Proof. by_rule subtyp_sel1. Qed.
Lemma r_all B S1 T1 S2 T2 : Sub B S2 S1 -> (forall z, Sub (cons (z, S2) B) (at_ z T1) (at_ z T2)) ->
  Sub B (typ_all S1 T1) (typ_all S2 T2).
Proof. intros HS H G HG. apply subtyp_all with (L := dom G). auto. computing. apply H. under_binder. Qed.

(* A route leads to one path of a type: `true` takes the first part of a type, `false` the second. *)
Fixpoint plug (route : list bool) (T : typ) (r : path) : typ := match route, T with
  | nil, typ_path _ A => typ_path r A | nil, typ_sngl _ => typ_sngl r
  | cons _ w, typ_bnd T => typ_bnd (plug w T r)
  | cons _ w, typ_rcd (dec_trm a T) => typ_rcd (dec_trm a (plug w T r))
  | cons true w, typ_rcd (dec_typ A T U) => typ_rcd (dec_typ A (plug w T r) U)
  | cons false w, typ_rcd (dec_typ A T U) => typ_rcd (dec_typ A T (plug w U r))
  | cons true w, typ_and T U => typ_and (plug w T r) U | cons false w, typ_and T U => typ_and T (plug w U r)
  | cons true w, typ_all T U => typ_all (plug w T r) U | cons false w, typ_all T U => typ_all T (plug w U r)
  | _, _ => T end.
Lemma plugged route p q bs : forall T,
  repl_typ p q (plug route T (sel_fields p bs)) (plug route T (sel_fields q bs)) \/
  plug route T (sel_fields p bs) = plug route T (sel_fields q bs).
Proof.
  induction route as [|[|] w IH]; intros [| |[A T U|a T]|T U|r A|T|T U|r]; simpl; auto;
    try (left; constructor; fail);
    match goal with |- context [plug w ?X _] => destruct (IH X) as [R|E] end;
    solve [left; repeat constructor; exact R | right; rewrite E; reflexivity].
Qed.
Lemma r_sngl_pq B p q U route bs T : Typ B (v p) (typ_sngl q) -> Typ B (v q) U ->
  Sub B (plug route T (sel_fields p bs)) (plug route T (sel_fields q bs)).
Proof. destruct (plugged route p q bs T) as [R|E]. by_rule subtyp_sngl_pq. rewrite E. by_rule subtyp_refl. Qed.
Lemma r_sngl_qp B p q U route bs T : Typ B (v p) (typ_sngl q) -> Typ B (v q) U ->
  Sub B (plug route T (sel_fields q bs)) (plug route T (sel_fields p bs)).
Proof. destruct (plugged route q p bs T) as [R|E]. by_rule subtyp_sngl_qp. rewrite E. by_rule subtyp_refl. Qed.

Lemma r_def_typ B x bs A T : Def B x bs (def_typ A T) (dec_typ A T T). Proof. by_rule ty_def_typ. Qed.
Lemma r_def_all B x bs a T t U V : Typ B (trm_val (val_lambda T t)) (typ_all U V) ->
  Def B x bs (def_trm a (defv (val_lambda T t))) (dec_trm a (typ_all U V)).
Proof. by_rule ty_def_all. Qed.
Lemma r_def_path B x bs a q T : Typ B (v q) T -> Def B x bs (def_trm a (defp q)) (dec_trm a (typ_sngl q)).
Proof. by_rule ty_def_path. Qed.
Lemma r_one B x bs d D : Def B x bs d D -> Defs B x bs (defs_cons defs_nil d) (typ_rcd D).
Proof. by_rule ty_defs_one. Qed.
Lemma r_more B x bs ds T d D : Defs B x bs ds T -> Def B x bs d D ->
  Defs B x bs (defs_cons ds d) (typ_and T (typ_rcd D)).
Proof. intros Hs H N G HG. inversion N; subst. apply ty_defs_cons; auto using hasnt. Qed.
