Lemma r_new B q A T ds : (forall z, List.NoDup (labels_of (o_defs 0 (pvar z) ds))) ->
  (forall z, Defs (cons (z, at_ z T) B) z nil (o_defs 0 (pvar z) ds) (at_ z T)) ->
  (forall z, Typ (cons (z, at_ z T) B) (tvar z) (at_ z (typ_path q A))) ->
  Typ B (trm_val (val_new q A T ds)) (typ_bnd T).
Proof.
  intros N H Tag G HG. apply ty_new_intro with (L := dom G); computing.
  apply H; under_binder. apply Tag; under_binder.
Qed.
Lemma r_def_new B x bs a q A T ds (p := p_sel (avar_f x) (cons a bs)) : tight_bounds T ->
  List.NoDup (labels_of (o_defs 0 p ds)) -> Defs B x (cons a bs) (o_defs 0 p ds) (o_typ 0 p T) ->
  Typ B (v p) (o_typ 0 p (typ_path q A)) -> Def B x bs (def_trm a (defv (val_new q A T ds))) (dec_trm a (typ_bnd T)).
Proof.
  intros Tight N H Tag G HG. eapply ty_def_new. reflexivity. exact Tight.
  computing. apply H; auto. computing. apply Tag; auto.
Qed.
Lemma r_sngl_self B p T : Typ B (v p) T -> Typ B (v p) (typ_sngl p). Proof. by_rule ty_self. Qed.
Lemma r_case B p q A t f S U T : Typ B (v p) S -> Typ B (v q) U ->
  (forall z, Typ (cons (z, typ_and (typ_sngl p) (typ_path q A)) B) (o_trm 0 (pvar z) t) T) -> Typ B f T ->
  Typ B (trm_case p q A t f) T.
Proof.
  intros Hp Hq Ht Hf G HG. apply ty_case with (L := dom G) (S := S) (U := U); auto.
  computing. apply Ht. under_binder.
Qed.
Lemma r_all_inv B S1 T1 S2 T2 : Sub B (typ_all S1 T1) (typ_all S2 T2) -> Sub B S2 S1.
Proof. by_rule subtyp_all_inv1. Qed.

(* A member of a record is unique if its labels differ. *)
Fixpoint record_labels (U : typ) : list label := match U with
  | typ_rcd D => cons (label_of_dec D) nil | typ_and T U => List.app (record_labels T) (record_labels U)
  | _ => nil end.
Fixpoint is_record (U : typ) : bool := match U with
  | typ_rcd _ | typ_bnd _ => true | typ_and T U => if is_record T then is_record U else false | _ => false end.
Fixpoint conjunct (route : list bool) (U : typ) : typ := match U with
  | typ_and T U => if List.hd true route then conjunct (List.tl route) T else conjunct (List.tl route) U
  | _ => U end.
Lemma apart (ks ls : list label) : List.NoDup (List.app ks ls) ->
  List.NoDup ks /\ List.NoDup ls /\ forall l, List.In l ks -> List.In l ls -> False.
Proof.
  induction ks as [|k ks IH]; simpl; intro N. repeat split; auto; constructor.
  inversion N as [|? ? Out Rest]; subst. rewrite List.in_app_iff in Out. destruct (IH Rest) as [K [L X]].
  repeat split; auto. constructor; auto. intros l [E|I] J; subst; eauto.
Qed.
Lemma unique U : forall route, is_record U = true -> List.NoDup (record_labels U) ->
  exists ls, unique_membership U ls (conjunct route U) /\ forall l, l \in ls -> List.In l (record_labels U).
Proof.
  induction U as [| |[A S T|a T]|T IHT U IHU| |T _| |]; simpl; intros route R N; try discriminate.
  - eexists. split. constructor. intro l. rewrite in_singleton. auto.
  - eexists. split. constructor. intro l. rewrite in_singleton. auto.
  - destruct (is_record T); try discriminate. destruct (apart _ _ N) as [NT [NU X]].
    destruct (IHT (List.tl route) eq_refl NT) as [ks [MT IT]], (IHU (List.tl route) R NU) as [ls [MU IU]].
    assert (disjoint ks ls) as D.
    { apply fset_extens; intros l I; [|rewrite in_empty in I; contradiction].
      rewrite in_inter in I. destruct I. exfalso. eauto. }
    exists (ks \u ls). split. destruct (List.hd true route); [eapply rcd_andl|eapply rcd_andr]; eauto.
    intro l. rewrite in_union, List.in_app_iff. intros [I|I]; auto.
  - eexists. split. constructor. intro l. rewrite in_empty. auto.
Qed.
Ltac inverting rule U route := intros R N E H G HG; destruct (unique U route R N) as [ls [M _]];
  rewrite E in M; eapply rule; [exact (H G HG)|exists ls; exact M].
Lemma r_fld_inv B U route a T1 T2 : is_record U = true -> List.NoDup (record_labels U) ->
  conjunct route U = typ_rcd (dec_trm a T1) -> Sub B U (typ_rcd (dec_trm a T2)) -> Sub B T1 T2.
Proof. inverting subtyp_fld_inv U route. Qed.
Lemma r_typ_inv1 B U route A S1 T1 S2 T2 : is_record U = true -> List.NoDup (record_labels U) ->
  conjunct route U = typ_rcd (dec_typ A S1 T1) -> Sub B U (typ_rcd (dec_typ A S2 T2)) -> Sub B S2 S1.
Proof. inverting subtyp_typ_inv1 U route. Qed.
Lemma r_typ_inv2 B U route A S1 T1 S2 T2 : is_record U = true -> List.NoDup (record_labels U) ->
  conjunct route U = typ_rcd (dec_typ A S1 T1) -> Sub B U (typ_rcd (dec_typ A S2 T2)) -> Sub B T1 T2.
Proof. inverting subtyp_typ_inv2 U route. Qed.
