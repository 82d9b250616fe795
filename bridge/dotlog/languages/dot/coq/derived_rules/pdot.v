Lemma r_new B T ds : (forall z, List.NoDup (labels_of (o_defs 0 (pvar z) ds))) ->
  (forall z, Defs (cons (z, at_ z T) B) z nil (o_defs 0 (pvar z) ds) (at_ z T)) ->
  Typ B (trm_val (val_new T ds)) (typ_bnd T).
Proof. intros N H G HG. apply ty_new_intro with (L := dom G). computing. apply H; under_binder. Qed.
Lemma r_def_new B x bs a T ds (p := p_sel (avar_f x) (cons a bs)) : tight_bounds T ->
  List.NoDup (labels_of (o_defs 0 p ds)) -> Defs B x (cons a bs) (o_defs 0 p ds) (o_typ 0 p T) ->
  Def B x bs (def_trm a (defv (val_new T ds))) (dec_trm a (typ_bnd T)).
Proof. intros Tight N H G HG. eapply ty_def_new. reflexivity. exact Tight. computing. apply H; auto. Qed.
